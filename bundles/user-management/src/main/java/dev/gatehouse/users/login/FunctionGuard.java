package dev.gatehouse.users.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.host.Caller;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Decides function permissions by the strategy in force. A trusted caller never reaches a pack. */
@ProviderType
public interface FunctionGuard {
  Verdict check(String userId, String functionId);

  /** Throws {@code FORBIDDEN}, with the reason, unless the caller may use the function. */
  void require(Caller caller, String functionId);

  default void require(Caller caller, BuiltInFunction function) {
    require(caller, function.id());
  }

  /**
   * As {@link #require}, and returns the caller with that as a condition for {@link
   * Caller#confirm}.
   */
  Caller admit(Caller caller, String functionId);

  default Caller admit(Caller caller, BuiltInFunction function) {
    return admit(caller, function.id());
  }

  /** As {@link #admit}, for {@link #isAdmin}. */
  default Caller admitAdmin(Caller caller) {
    Runnable condition =
        () -> {
          if (!isAdmin(caller)) {
            throw new GatehouseException(
                ErrorCode.FORBIDDEN, "Only holders of the role ADMINS may do this");
          }
        };
    condition.run();
    return caller.requiring(condition);
  }

  /**
   * Whether the caller is trusted or holds {@code ADMINS}. No pack has a say: it is the way back
   * in.
   */
  boolean isAdmin(Caller caller);

  /** The ids of the stored functions that the caller may use. */
  List<String> allowedFunctionIds(Caller caller);
}
