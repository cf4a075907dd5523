package dev.gatehouse.sync.internal;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.api.sync.SyncSink;
import dev.gatehouse.api.sync.SyncSource;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.HostRegistry;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.PlanRequest;
import dev.gatehouse.users.plan.Planner;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Nodes that share a scripted source, a clock, and a directory that is only a set of user ids. */
final class Stage implements AutoCloseable, Planner, SyncSource {
  /** What the source does when read. */
  interface Script {
    void read(SyncSink sink) throws Exception;
  }

  final MemoryState state = new MemoryState();
  final ExtensionPoints points =
      new HostRegistry(new ExtensionRouter(bundle -> null, id -> {}), 16);
  final SyncSourceFinder sources = new SyncSourceFinder(points, name -> null);
  final ExtensionPoints.Registration registration;
  final Set<String> enabled = ConcurrentHashMap.newKeySet();
  volatile Script script;
  volatile Instant now = Instant.parse("2027-01-01T00:10:00Z");

  private final List<SyncJobs> nodes = new ArrayList<>();

  Stage() {
    points.register(SyncSourceFinder.POINT);
    registration = points.provide(SyncSourceFinder.POINT, this);
  }

  /** A source with the users numbered from one number up to another, which is left out. */
  static Script users(int from, int to) {
    return sink ->
        IntStream.range(from, to).forEach(i -> sink.add(UserEntry.of("u" + i, "user" + i, true)));
  }

  SyncJobs node(String id) {
    Settings settings = Map.of("sync.history", "10", "sync.lease", "1h")::get;
    Clock clock =
        new Clock() {
          @Override
          public Instant instant() {
            return now;
          }

          @Override
          public ZoneId getZone() {
            return ZoneOffset.UTC;
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return Clock.fixed(now, zone);
          }
        };
    Host host = answering(Host.class, Map.of("nodeId", id, "settings", settings));
    SyncJobs node =
        new SyncJobs(
            host,
            state,
            this,
            sources,
            answering(AuditLog.class, Map.of()),
            answering(Metrics.class, Map.of("counter", new LongAdder())),
            clock);
    nodes.add(node);
    return node;
  }

  @Override
  public SourceType describe() {
    return new SourceType(
        "staged",
        "Staged",
        List.of(SourceSetting.of("token", SourceSetting.Kind.SECRET, "Token", "")));
  }

  @Override
  public void read(Map<String, String> settings, SyncSink sink) throws IOException {
    try {
      script.read(sink);
    } catch (IOException e) {
      throw e;
    } catch (Exception e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public Plan plan(PlanRequest request, Progress progress) {
    Set<String> wanted = ids(request);
    List<String> losing = enabled.stream().filter(id -> !wanted.contains(id)).sorted().toList();
    List<Change> changes = new ArrayList<>();
    wanted.stream()
        .filter(id -> !enabled.contains(id))
        .forEach(
            id -> changes.add(new Change(EntryKind.USER, id, id, Change.Action.CREATE, List.of())));
    losing.forEach(
        id -> changes.add(new Change(EntryKind.USER, id, id, Change.Action.DISABLE, List.of())));
    return new Plan(false, Map.of(), changes, List.of(), List.of(), enabled.size(), losing);
  }

  @Override
  public Plan check(PlanRequest request, Progress progress) {
    return plan(request, progress);
  }

  @Override
  public synchronized Plan apply(PlanRequest request, Predicate<Plan> approve, Progress progress) {
    Plan plan = plan(request, progress);
    if (approve.test(plan)) {
      enabled.clear();
      enabled.addAll(ids(request));
    }
    return plan;
  }

  @Override
  public void close() {
    nodes.forEach(SyncJobs::close);
  }

  private static Set<String> ids(PlanRequest request) {
    return request.entries().stream().map(entry -> entry.id()).collect(Collectors.toSet());
  }

  private static <T> T answering(Class<T> type, Map<String, Object> answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> answers.get(method.getName())));
  }
}
