package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Checks answered together, from one snapshot and one version of an authorizer. The fail-closed
 * rules are here, and {@link SingleCheck} uses them too.
 *
 * @param verdicts one for each check, in order
 * @param decidedBy the authorizer's class, or {@link Verdict#BUILT_IN} if none is chosen
 * @param outage why the authorizer could not even be asked; it says nothing about any resource
 * @param gaveUp whether the authorizer answered a check with {@link Decision#fail}
 */
public record CheckEvaluation(
    List<ExplainedVerdict> verdicts, String decidedBy, @Nullable String outage, boolean gaveUp) {

  public static CheckEvaluation of(
      AuthorizerSource authorizerSource, Snapshot snapshot, List<Check> checks) {
    AtomicBoolean reached = new AtomicBoolean();
    Outcome<List<@Nullable Decision>> outcome =
        authorizerSource.call(
            strategy -> {
              reached.set(true);
              return ask(strategy, requests(snapshot, checks));
            });
    List<ExplainedVerdict> verdicts = new ArrayList<>(checks.size());
    if (outcome instanceof Outcome.Answered<List<@Nullable Decision>> answered) {
      boolean gaveUp = false;
      Iterator<@Nullable Decision> decisions = answered.value().iterator();
      for (Check check : checks) {
        AccessRequest request = request(snapshot, check);
        Decision decision = request == null ? Decision.abstain() : decisions.next();
        gaveUp |= decision != null && decision.failed();
        verdicts.add(
            request == null
                ? new BuiltInVerdict(snapshot, check)
                : answered(snapshot, check, answered.className(), decision, request));
      }
      return new CheckEvaluation(verdicts, answered.className(), null, gaveUp);
    }
    if (outcome instanceof Outcome.Failed<List<@Nullable Decision>> failed) {
      for (Check check : checks) {
        AccessRequest request = request(snapshot, check);
        verdicts.add(
            request == null
                ? new BuiltInVerdict(snapshot, check)
                : failure(failed.className(), failed.cause(), request));
      }
      return new CheckEvaluation(
          verdicts, failed.className(), reached.get() ? null : failed.cause(), false);
    }
    checks.forEach(check -> verdicts.add(new BuiltInVerdict(snapshot, check)));
    return new CheckEvaluation(verdicts, Verdict.BUILT_IN, null, false);
  }

  /** Whether a strategy has a say: the built-in rules refuse all other checks, whatever it says. */
  public static boolean open(Snapshot snapshot, Check check) {
    return request(snapshot, check) != null;
  }

  /** The first verdict that the authorizer failed to give, if any. */
  public Optional<ExplainedVerdict> failure() {
    return verdicts.stream().filter(ExplainedVerdict::failed).findFirst();
  }

  /**
   * Why the authorizer gives up on whatever it is asked, or null if it does not. That it gave up on
   * one resource would tell a user that a hidden one exists, so it is asked about the root: after
   * it gave up, and alike for a missing resource, about which it was not asked.
   */
  @Nullable String generalFailure(
      AuthorizerSource authorizerSource, Snapshot snapshot, Check check) {
    if (!gaveUp && snapshot.resources().node(check.resourceId()) != null) {
      return null;
    }
    Check root = new Check(check.userId(), Resource.ROOT, Permission.REFERENCE, check.context());
    CheckEvaluation probe = of(authorizerSource, snapshot, List.of(root));
    return probe.gaveUp ? probe.verdicts.get(0).reason() : null;
  }

  /**
   * Asks by itself whether the check's user may see its resource. An authorizer that gave up on a
   * batch, because it was too slow or by a passing fault, may well answer this.
   */
  static ExplainedVerdict visibility(
      AuthorizerSource authorizerSource, Snapshot snapshot, Check check) {
    Check alone =
        new Check(check.userId(), check.resourceId(), Permission.REFERENCE, check.context());
    return of(authorizerSource, snapshot, List.of(alone)).verdicts.get(0);
  }

  /** Throws {@code UNAVAILABLE} if there is a {@link #generalFailure}. */
  public void requireNoGeneralFailure(
      AuthorizerSource authorizerSource, Snapshot snapshot, Check check) {
    String cause = generalFailure(authorizerSource, snapshot, check);
    if (cause != null) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, cause);
    }
  }

  static @Nullable AccessRequest request(Snapshot snapshot, Check check) {
    Principal user = snapshot.directory().principal(check.userId());
    ResourceNode node = snapshot.resources().node(check.resourceId());
    return user == null || !user.active() || node == null
        ? null
        : new AccessRequest(
            user, new ResourceView(snapshot, node), check.permission(), check.context());
  }

  private static List<AccessRequest> requests(Snapshot snapshot, List<Check> checks) {
    List<AccessRequest> requests = new ArrayList<>(checks.size());
    for (Check check : checks) {
      AccessRequest request = request(snapshot, check);
      if (request != null) {
        requests.add(request);
      }
    }
    return Collections.unmodifiableList(requests);
  }

  /**
   * Runs under the deadline, and copies the answers: the list a pack returns is the pack's code.
   */
  public static List<@Nullable Decision> ask(
      IResourcePermissionAuthorization strategy, List<AccessRequest> requests) {
    List<@Nullable Decision> decisions = new ArrayList<>(requests.size());
    if (requests.size() == 1) {
      decisions.add(strategy.authorize(requests.get(0)));
      return decisions;
    }
    for (int from = 0; from < requests.size(); from += CatalogService.MAX_BATCH) {
      int to = Math.min(from + CatalogService.MAX_BATCH, requests.size());
      List<Decision> answers = strategy.authorizeAll(requests.subList(from, to));
      if (answers == null) {
        throw new IllegalStateException("authorizeAll returned null");
      }
      for (Decision answer : answers) {
        decisions.add(answer);
      }
      if (decisions.size() != to) {
        throw new IllegalStateException(
            "authorizeAll returned %d decisions for %d requests"
                .formatted(decisions.size() - from, to - from));
      }
    }
    return decisions;
  }

  /** The cause to give when a strategy returns no decision. */
  public static String returnedNull(String className) {
    return className + " returned null instead of a decision.";
  }

  /** The verdict on a check that the strategy has answered. */
  static ExplainedVerdict answered(
      Snapshot snapshot,
      Check check,
      String className,
      @Nullable Decision decision,
      AccessRequest request) {
    ExplainedVerdict verdict =
        decision != null && decision.kind() == Decision.Kind.ABSTAIN
            ? new BuiltInVerdict(snapshot, check)
            : stated(className, decision, request);
    return verdict.allowed() && PendingChanges.concern(snapshot, check, request)
        ? new StrategyVerdict(Basis.STRATEGY, false, className, Snapshot.PENDING_REASON, request)
        : verdict;
  }

  private static ExplainedVerdict stated(
      String className, @Nullable Decision decision, AccessRequest request) {
    if (decision == null) {
      return failure(className, returnedNull(className), request);
    }
    if (decision.failed()) {
      return failure(className, decision.reason(), request);
    }
    boolean allowed = decision.kind() == Decision.Kind.ALLOW;
    return new StrategyVerdict(Basis.STRATEGY, allowed, className, decision.reason(), request);
  }

  static ExplainedVerdict failure(String className, String cause, AccessRequest request) {
    return new StrategyVerdict(Basis.STRATEGY_FAILED, false, className, cause, request);
  }
}
