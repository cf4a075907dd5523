package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.StrategyDeadlines;
import dev.gatehouse.extensions.TrialSample;
import dev.gatehouse.host.Host;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Opens the extension point at which a pack decides who may do what to a resource. */
@Component(
    immediate = true,
    service = {})
public final class ResourcePoint implements PointOwner<IResourcePermissionAuthorization> {
  public static final ExtensionPoint<IResourcePermissionAuthorization> POINT =
      ExtensionPoint.one("resource", IResourcePermissionAuthorization.class);

  private static final int MADE_UP_SIDE = 4;

  private final Store store;
  private final RecentChecks recent;
  private final ExtensionPoints.Registration registration;

  @Activate
  public ResourcePoint(
      @Reference ExtensionPoints points,
      @Reference Host host,
      @Reference Store store,
      @Reference RecentChecks recent) {
    this.store = store;
    this.recent = recent;
    registration =
        points.register(POINT.withDeadline(host.settings().get(StrategyDeadlines.CHECK)), this);
  }

  @Override
  public boolean neverBlocks(IResourcePermissionAuthorization strategy) {
    return strategy.neverBlocks();
  }

  @Override
  public boolean isRehearsed() {
    return true;
  }

  @Override
  public TrialSample<IResourcePermissionAuthorization> sample() {
    Snapshot snapshot = store.snapshot();
    List<Check> seen = recent.open(snapshot);
    return new TrialSample<>(
        (seen.isEmpty() ? madeUp(snapshot) : seen)
            .stream().map(check -> question(snapshot, check)).toList(),
        seen.isEmpty());
  }

  /** A few users with a few resources, in every permission. */
  private static List<Check> madeUp(Snapshot snapshot) {
    List<Check> checks = new ArrayList<>();
    List<ResourceNode> resources =
        snapshot.resources().nodes().stream().limit(MADE_UP_SIDE).toList();
    snapshot.directory().accounts().stream()
        .map(account -> account.user().id())
        .filter(id -> CheckEvaluation.open(snapshot, new Check(id, Resource.ROOT, Permission.READ)))
        .limit(MADE_UP_SIDE)
        .forEach(
            user -> {
              for (Permission permission : Permission.values()) {
                resources.forEach(
                    resource -> checks.add(new Check(user, resource.id(), permission)));
              }
            });
    return checks;
  }

  private static TrialSample.Question<IResourcePermissionAuthorization> question(
      Snapshot snapshot, Check check) {
    return strategy -> {
      ExplainedVerdict verdict =
          strategy == null
              ? new BuiltInVerdict(snapshot, check)
              : CheckEvaluation.of(strategy::call, snapshot, List.of(check)).verdicts().get(0);
      return verdict.failed()
          ? new Outcome.Failed<>(verdict.decidedBy(), verdict.reason())
          : new Outcome.Answered<>(verdict.decidedBy(), verdict.allowed());
    };
  }

  @Deactivate
  void close() {
    registration.close();
  }
}
