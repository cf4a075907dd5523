package dev.gatehouse.web.internal.packs;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.AccessQueries;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.login.FunctionGuard;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Questions about access, held to what one caller may ask and learn. */
public record CallerQueries(Checks checks, FunctionGuard functions, Caller caller)
    implements AccessQueries {
  /** Refuses a caller who may not ask these checks, and says how much they may learn. */
  public Disclosure admit(List<Check> batch) {
    String self = caller.userId();
    if (self == null || batch.stream().anyMatch(check -> !check.userId().equals(self))) {
      functions.require(caller, BuiltInFunction.CHECKS_ASK);
      return Disclosure.FULL;
    }
    return functions.isAdmin(caller)
            || functions.check(self, BuiltInFunction.CHECKS_ASK.id()).allowed()
        ? Disclosure.FULL
        : Disclosure.OWN;
  }

  @Override
  public List<Explanation> explainAll(List<Check> batch) {
    // A pack could change its list after the caller was admitted.
    List<Check> asked = List.copyOf(batch);
    return checks.explainAll(asked, admit(asked));
  }

  @Override
  public Page<Entitlement> searchUsers(
      String resourceId, Permission permission, Map<String, String> context, PageRequest page) {
    functions.require(caller, BuiltInFunction.CHECKS_ASK);
    // The answer lists users, which asking about them does not allow.
    functions.require(caller, DirectoryOperation.READ);
    return checks.searchUsers(resourceId, permission, context, page);
  }

  @Override
  public Page<Entitlement> searchResources(
      String userId,
      @Nullable String type,
      Permission permission,
      Map<String, String> context,
      PageRequest page) {
    // Also about oneself, since the answer reaches into folders that are hidden from the user.
    functions.require(caller, BuiltInFunction.CHECKS_ASK);
    return checks.searchResources(userId, type, permission, context, page);
  }
}
