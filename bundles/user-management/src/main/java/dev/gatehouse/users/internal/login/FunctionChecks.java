package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.login.FunctionGuard;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Decides function permissions: by the strategy in force, or by the rows of {@code t_role_func}.
 */
@Component
public final class FunctionChecks implements FunctionGuard {
  private final Store store;
  private final Strategies strategies;

  @Activate
  public FunctionChecks(@Reference Store store, @Reference Strategies strategies) {
    this.store = store;
    this.strategies = strategies;
  }

  @Override
  public Verdict check(String userId, String functionId) {
    Directory directory = store.snapshot().directory();
    Principal user = directory.principal(userId);
    if (user == null) {
      return deny("There is no user " + userId);
    }
    if (!user.active()) {
      return deny("User " + user.name() + (user.enabled() ? " has no role" : " is disabled"));
    }
    Outcome<Decision> outcome =
        strategies.call(LoginPoints.FUNCTION, pack -> pack.authorize(user, functionId));
    if (outcome instanceof Outcome.Failed<Decision> failed) {
      return Verdict.of(false, failed.className(), failed.cause());
    }
    if (user.losesFunction(functionId)
        || (outcome instanceof Outcome.Answered<Decision> && user.changing())) {
      return deny(Snapshot.PENDING_REASON);
    }
    if (outcome instanceof Outcome.Answered<Decision> answered
        && answered.value().kind() != Decision.Kind.ABSTAIN) {
      Decision decision = answered.value();
      return Verdict.of(
          decision.kind() == Decision.Kind.ALLOW, answered.className(), decision.reason());
    }
    return builtIn(directory, user, functionId);
  }

  @Override
  public void require(Caller caller, String functionId) {
    if (caller.trusted()) {
      return;
    }
    // Nearly every request passes here, so the usual yes is given without building its reason.
    if (strategies.isBuiltIn(LoginPoints.FUNCTION)) {
      Principal user = active(store.snapshot().directory(), caller);
      if (user != null && user.hasFunction(functionId)) {
        return;
      }
    }
    Verdict verdict = check(Objects.requireNonNull(caller.userId()), functionId);
    if (!verdict.allowed()) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN,
          "This needs the function "
              + functionId
              + ". "
              + verdict.reason()
              + " (decided by "
              + verdict.decidedBy()
              + ")");
    }
  }

  @Override
  public Caller admit(Caller caller, String functionId) {
    return caller.trusted() ? caller : caller.requiring(new Allowance(caller, functionId));
  }

  /**
   * A function that a caller was found to have. Confirming it may hold up other writers, so a pack
   * is asked again only if the user has changed or its answer is no longer fresh.
   */
  private final class Allowance implements Runnable {
    private static final long FRESH_NANOS = 1_000_000_000;

    private final Caller caller;
    private final String functionId;
    private volatile @Nullable Principal judged;
    private volatile long judgedAt;

    Allowance(Caller caller, String functionId) {
      this.caller = caller;
      this.functionId = functionId;
      run();
    }

    @Override
    public void run() {
      Principal now = active(store.snapshot().directory(), caller);
      Principal then = judged;
      if (then == null
          || now == null
          || System.nanoTime() - judgedAt > FRESH_NANOS
          || !facts(then).equals(facts(now))) {
        require(caller, functionId);
        judged = now;
        judgedAt = System.nanoTime();
      }
    }

    private List<?> facts(Principal user) {
      return List.of(
          user.name(),
          user.roleIds(),
          user.enclosingGroupIds(),
          user.groupIds(),
          user.attributes(),
          user.changing(),
          user.hasFunction(functionId));
    }
  }

  @Override
  public boolean isAdmin(Caller caller) {
    if (caller.trusted()) {
      return true;
    }
    Principal user = active(store.snapshot().directory(), caller);
    return user != null && user.admin();
  }

  @Override
  public List<String> allowedFunctionIds(Caller caller) {
    Directory directory = store.snapshot().directory();
    List<String> all = directory.functions().stream().map(FunctionNode::id).sorted().toList();
    if (caller.trusted()) {
      return all;
    }
    Principal user = active(directory, caller);
    if (user == null) {
      return List.of();
    }
    Outcome<List<String>> outcome =
        strategies.call(
            LoginPoints.FUNCTION,
            pack -> all.stream().filter(id -> allows(pack.authorize(user, id), user, id)).toList());
    if (outcome instanceof Outcome.Answered<List<String>> answered) {
      return user.changing()
          ? List.of()
          : answered.value().stream().filter(id -> !user.losesFunction(id)).toList();
    }
    return outcome instanceof Outcome.BuiltIn<List<String>>
        ? all.stream().filter(user::hasFunction).toList()
        : List.of();
  }

  static boolean allows(@Nullable Decision decision, Principal user, String functionId) {
    return decision != null
        && (decision.kind() == Decision.Kind.ALLOW
            || (decision.kind() == Decision.Kind.ABSTAIN && user.hasFunction(functionId)));
  }

  private static @Nullable Principal active(Directory directory, Caller caller) {
    Principal user = directory.principal(Objects.requireNonNull(caller.userId()));
    return user != null && user.active() ? user : null;
  }

  private static Verdict builtIn(Directory directory, Principal user, String functionId) {
    if (directory.function(functionId) == null) {
      return deny("There is no function " + functionId);
    }
    return user.roleIds().stream()
        .sorted()
        .map(directory::role)
        .filter(role -> role != null && role.functionIds().contains(functionId))
        .findFirst()
        .map(
            role ->
                Verdict.of(
                    true,
                    Verdict.BUILT_IN,
                    "The role " + role.name() + " is granted " + functionId))
        .orElseGet(() -> deny("No role of user " + user.name() + " is granted " + functionId));
  }

  private static Verdict deny(String reason) {
    return Verdict.of(false, Verdict.BUILT_IN, reason);
  }
}
