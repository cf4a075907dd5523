package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.PinnedStrategy;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds who may do something to a resource, or what a user may reach, in one snapshot and by one
 * version of the strategy. A strategy can be any rule, so nothing but asking about every candidate
 * gives the true list. The questions are no live checks: no metric, sample or shadow run sees them.
 */
public final class AccessSearch {
  /** A batch is sized to take this part of the deadline, which leaves room for a bad moment. */
  private static final int BATCHES_IN_A_DEADLINE = 8;

  private static final int MAX_GROWTH = 8;

  private final Snapshot snapshot;
  private final Permission permission;
  private final Map<String, String> context;
  private final Outcome<PinnedStrategy<IResourcePermissionAuthorization>> inForce;
  private final Progress progress;
  private int done;
  private int total;

  public AccessSearch(
      Strategies strategies,
      Snapshot snapshot,
      Permission permission,
      Map<String, String> context,
      Progress progress) {
    this.snapshot = snapshot;
    this.permission = permission;
    // Each candidate's check then shares this copy.
    this.context = Map.copyOf(context);
    this.progress = progress;
    inForce = strategies.pin(ResourcePoint.POINT);
  }

  /** The version that is asked, or null under the built-in rules or if it is missing. */
  public @Nullable PinnedStrategy<IResourcePermissionAuthorization> strategy() {
    return inForce
            instanceof Outcome.Answered<PinnedStrategy<IResourcePermissionAuthorization>> pinned
        ? pinned.value()
        : null;
  }

  /** The class of the strategy that is asked, or {@link Verdict#BUILT_IN}. */
  public String decidedBy() {
    if (inForce instanceof Outcome.Failed<?> missing) {
      return missing.className();
    }
    return inForce instanceof Outcome.Answered<?> pinned ? pinned.className() : Verdict.BUILT_IN;
  }

  public List<AllowedCheck> users(String resourceId) {
    return search(
        snapshot.directory().accounts().stream().map(account -> account.user().id()),
        userId -> new Check(userId, resourceId, permission, context));
  }

  public List<AllowedCheck> resources(String userId, @Nullable String type) {
    return search(
        snapshot.resources().nodes().stream()
            .filter(node -> type == null || type.equalsIgnoreCase(node.type()))
            .map(ResourceNode::id),
        resourceId -> new Check(userId, resourceId, permission, context));
  }

  Page<Entitlement> users(String resourceId, PageRequest page) {
    return page(users(resourceId), AllowedCheck::userId, id -> user(id).name(), page);
  }

  Page<Entitlement> resources(String userId, @Nullable String type, PageRequest page) {
    return page(resources(userId, type), AllowedCheck::resourceId, id -> resource(id).name(), page);
  }

  public Principal user(String id) {
    return Objects.requireNonNull(snapshot.directory().principal(id));
  }

  public ResourceView resource(String id) {
    return new ResourceView(snapshot, Objects.requireNonNull(snapshot.resources().node(id)));
  }

  private List<AllowedCheck> search(Stream<String> all, Function<String, Check> question) {
    // Those about whom no strategy is asked would make a batch look quicker than it is.
    List<String> candidates =
        all.filter(id -> CheckEvaluation.open(snapshot, question.apply(id))).toList();
    total = candidates.size();
    PinnedStrategy<?> strategy = strategy();
    long aim = strategy == null ? 0 : strategy.deadline().toNanos() / BATCHES_IN_A_DEADLINE;
    List<AllowedCheck> matches = new ArrayList<>();
    int size = strategy == null ? CatalogService.MAX_BATCH : 1;
    int aloneUntil = 0;
    for (done = 0; done < total; ) {
      report();
      int to = Math.min(total, done + (done < aloneUntil ? 1 : size));
      List<Check> batch = candidates.subList(done, to).stream().map(question).toList();
      long start = System.nanoTime();
      CheckEvaluation evaluation = CheckEvaluation.of(this::call, snapshot, batch);
      long took = Math.max(1, System.nanoTime() - start);
      ExplainedVerdict failure = evaluation.failure().orElse(null);
      if (failure != null) {
        if (strategy == null || batch.size() == 1 || took < aim) {
          throw new GatehouseException(ErrorCode.UNAVAILABLE, failure.reason());
        }
        // It may only have been too much for one deadline.
        aloneUntil = to;
        continue;
      }
      collect(batch, evaluation.verdicts(), matches);
      if (strategy != null) {
        long fitting = Math.min(batch.size() * aim / took, (long) batch.size() * MAX_GROWTH);
        size = (int) Math.max(1, Math.min(fitting, CatalogService.MAX_BATCH));
      }
      done = to;
    }
    report();
    return matches;
  }

  private static void collect(
      List<Check> batch, List<ExplainedVerdict> verdicts, List<AllowedCheck> matches) {
    for (int i = 0; i < batch.size(); i++) {
      ExplainedVerdict verdict = verdicts.get(i);
      if (verdict.allowed()) {
        String reason = verdict instanceof BuiltInVerdict ? null : verdict.reason();
        matches.add(new AllowedCheck(batch.get(i).userId(), batch.get(i).resourceId(), reason));
      }
    }
  }

  private <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call) {
    PinnedStrategy<IResourcePermissionAuthorization> strategy = strategy();
    if (strategy == null) {
      return inForce instanceof Outcome.Failed<?> missing
          ? new Outcome.Failed<>(missing.className(), missing.cause())
          : new Outcome.BuiltIn<>();
    }
    if (strategy.extension().isRetired()) {
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE,
          decidedBy() + " was replaced or removed before the list was complete. Ask again.");
    }
    return strategy.extension().call(strategy.deadline(), this::report, call);
  }

  private void report() {
    progress.report("reviewing", done, total);
  }

  private Page<Entitlement> page(
      List<AllowedCheck> matches,
      Function<AllowedCheck, String> idOf,
      UnaryOperator<String> nameOf,
      PageRequest page) {
    Map<String, AllowedCheck> byId = new HashMap<>();
    matches.forEach(match -> byId.put(idOf.apply(match), match));
    return ResourcePages.page(byId.keySet(), nameOf, page)
        .map(id -> entitlement(Objects.requireNonNull(byId.get(id))));
  }

  private Entitlement entitlement(AllowedCheck match) {
    return new Entitlement(
        match.userId(),
        user(match.userId()).name(),
        resource(match.resourceId()),
        match.verdict(snapshot, permission, decidedBy()));
  }
}
