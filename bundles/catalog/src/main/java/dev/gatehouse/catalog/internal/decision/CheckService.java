package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Answers live checks, counts them and shows them to the sample and to a shadow run. */
@Component
public final class CheckService implements Checks {
  /** A column holds 255 characters, each of which may be a surrogate pair. */
  private static final int MAX_ID_CHARS = 2 * 255;

  private final Store store;
  private final Strategies strategies;
  private final AuthorizerSource authorizerSource;
  private final CheckObserver observer;
  private final RecentChecks recent;
  private final CheckCounts counts;

  @Activate
  public CheckService(
      @Reference Store store,
      @Reference Strategies strategies,
      @Reference CheckObserver observer,
      @Reference RecentChecks recent,
      @Reference Metrics metrics) {
    this.store = store;
    this.strategies = strategies;
    this.authorizerSource = AuthorizerSource.inForce(strategies);
    this.observer = observer;
    this.recent = recent;
    counts = new CheckCounts(metrics);
  }

  @Override
  public Verdict check(String userId, String resourceId, Permission permission) {
    if (!strategies.isBuiltIn(ResourcePoint.POINT)) {
      return answerOne(new Check(userId, resourceId, permission));
    }
    requireIds(userId, resourceId);
    Objects.requireNonNull(permission, "permission");
    Snapshot snapshot = store.snapshot();
    ExplainedVerdict verdict = new BuiltInVerdict(snapshot, userId, resourceId, permission);
    counts.count(verdict);
    recent.saw(snapshot, userId, resourceId, permission, Map.of());
    observer.saw(snapshot, userId, resourceId, permission, Map.of(), verdict);
    return verdict;
  }

  @Override
  public void submit(Check check, Consumer<Verdict> answer) {
    Snapshot snapshot = store.snapshot();
    SingleCheck single = forStrategy(snapshot, check);
    if (single == null) {
      answer.accept(noted(snapshot, check, new BuiltInVerdict(snapshot, check)));
    } else {
      strategies.submit(
          ResourcePoint.POINT,
          single,
          outcome -> answer.accept(noted(snapshot, check, single.verdict(outcome))));
    }
  }

  private ExplainedVerdict answerOne(Check check) {
    Snapshot snapshot = store.snapshot();
    SingleCheck single = forStrategy(snapshot, check);
    return noted(
        snapshot,
        check,
        single == null
            ? new BuiltInVerdict(snapshot, check)
            : single.verdict(strategies.callDirectly(ResourcePoint.POINT, single)));
  }

  /** Null if the built-in rules decide alone. */
  private @Nullable SingleCheck forStrategy(Snapshot snapshot, Check check) {
    requireIds(check.userId(), check.resourceId());
    AccessRequest request =
        strategies.isBuiltIn(ResourcePoint.POINT) ? null : CheckEvaluation.request(snapshot, check);
    return request == null ? null : new SingleCheck(snapshot, check, request);
  }

  private ExplainedVerdict noted(Snapshot snapshot, Check check, ExplainedVerdict verdict) {
    counts.count(verdict);
    recent.saw(snapshot, check.userId(), check.resourceId(), check.permission(), check.context());
    observer.saw(
        snapshot, check.userId(), check.resourceId(), check.permission(), check.context(), verdict);
    return verdict;
  }

  @Override
  public List<Verdict> checkAll(List<Check> checks, Disclosure disclosure) {
    return List.copyOf(answerBatch(checks, disclosure));
  }

  @Override
  public List<Explanation> explainAll(List<Check> checks, Disclosure disclosure) {
    return answerBatch(checks, disclosure).stream().map(ExplainedVerdict::explain).toList();
  }

  private List<ExplainedVerdict> answerBatch(List<Check> checks, Disclosure disclosure) {
    if (checks.size() > CatalogService.MAX_BATCH) {
      throw new GatehouseException(
          ErrorCode.TOO_LARGE,
          "A batch holds at most %d checks, not %d. Send them in several."
              .formatted(CatalogService.MAX_BATCH, checks.size()));
    }
    return answer(List.copyOf(checks), disclosure);
  }

  @Override
  public boolean failed(Verdict verdict) {
    return verdict instanceof ExplainedVerdict explained && explained.failed();
  }

  @Override
  public Verdict checkBuiltIn(Check check) {
    return new BuiltInVerdict(store.snapshot(), check);
  }

  @Override
  public Explanation explain(Check check, Disclosure disclosure) {
    return answer(List.of(check), disclosure).get(0).explain();
  }

  @Override
  public Page<ResourceEntry> visibleChildren(Check check, PageRequest page, Disclosure disclosure) {
    requireIds(check.userId(), check.resourceId());
    Snapshot snapshot = store.snapshot();
    if (snapshot.directory().account(check.userId()) == null) {
      throw GatehouseException.forField(
          ErrorCode.NOT_FOUND,
          "userId",
          "There is no user with the id \"" + check.userId() + "\".");
    }
    String parentId = check.resourceId();
    if (disclosure == Disclosure.FULL && snapshot.resources().node(parentId) == null) {
      throw new GatehouseException(ErrorCode.NOT_FOUND, ResourcePages.notFound(parentId, false));
    }
    List<String> ids =
        counts.countingFailure(
            () ->
                ResourcePages.permitted(
                    authorizerSource,
                    snapshot,
                    check.userId(),
                    check.permission(),
                    snapshot.resources().childIds(parentId),
                    disclosure == Disclosure.OWN ? parentId : null));
    return ResourcePages.page(snapshot, ids, page);
  }

  @Override
  public Page<Entitlement> searchUsers(
      String resourceId, Permission permission, Map<String, String> context, PageRequest page) {
    AccessSearch search =
        new AccessSearch(strategies, store.snapshot(), permission, context, Progress.NONE);
    return counts.countingFailure(() -> search.users(resourceId, page));
  }

  @Override
  public Page<Entitlement> searchResources(
      String userId,
      @Nullable String type,
      Permission permission,
      Map<String, String> context,
      PageRequest page) {
    AccessSearch search =
        new AccessSearch(strategies, store.snapshot(), permission, context, Progress.NONE);
    return counts.countingFailure(() -> search.resources(userId, type, page));
  }

  private List<ExplainedVerdict> answer(List<Check> checks, Disclosure disclosure) {
    if (checks.size() == 1 && disclosure == Disclosure.FULL) {
      return List.of(answerOne(checks.get(0)));
    }
    checks.forEach(check -> requireIds(check.userId(), check.resourceId()));
    Snapshot snapshot = store.snapshot();
    SelfChecks own =
        disclosure == Disclosure.OWN ? new SelfChecks(authorizerSource, snapshot, checks) : null;
    List<ExplainedVerdict> given =
        own == null
            ? CheckEvaluation.of(authorizerSource, snapshot, checks).verdicts()
            : own.unfiltered();
    for (int i = 0; i < checks.size(); i++) {
      noted(snapshot, checks.get(i), given.get(i));
    }
    return own == null ? given : own.verdicts();
  }

  private static void requireIds(String userId, String resourceId) {
    if (userId.length() > MAX_ID_CHARS || resourceId.length() > MAX_ID_CHARS) {
      String field = userId.length() > resourceId.length() ? "userId" : "resourceId";
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG, field, field + " is too long: an id has at most 255 characters.");
    }
  }
}
