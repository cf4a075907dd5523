package dev.gatehouse.users.login;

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
  void require(Caller caller, BuiltInFunction function);

  /**
   * As {@link #require}, and returns the caller with that as a condition for {@link
   * Caller#confirm}.
   */
  Caller admit(Caller caller, BuiltInFunction function);

  /**
   * Whether the caller is trusted or holds {@code ADMINS}. No pack has a say: it is the way back
   * in.
   */
  boolean isAdmin(Caller caller);

  /** The ids of the stored functions that the caller may use. */
  List<String> allowedFunctionIds(Caller caller);
}
