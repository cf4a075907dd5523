package dev.gatehouse.web.internal.packs;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.api.web.WebExtension;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Site;
import dev.gatehouse.users.UserManagers;
import dev.gatehouse.web.internal.route.PathTemplate;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.server.WebSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns the extension point {@code web}: it admits what packs offer, and finds who has a path. */
@Component(immediate = true, service = WebPoint.class)
public final class WebPoint implements PointOwner<WebExtension> {
  /** An extension with what it has declared. Do not keep it: that keeps its version in memory. */
  public record Offered(Extension<WebExtension> extension, WebDeclarations offer) {}

  /** The paths that the host has while it has these sites. */
  private record HostPaths(List<Site> sites, List<PathTemplate> paths) {}

  private static final Logger LOG = LoggerFactory.getLogger(WebPoint.class);
  private static final ExtensionPoint<WebExtension> POINT =
      ExtensionPoint.all("web", WebExtension.class);
  private static final ExtensionCall<WebExtension, WebDeclarations> OFFER = WebDeclarations::new;

  /** Whole subtrees, so that a route which a later release adds breaks no pack. */
  private static final List<String> HOST_PATHS =
      List.of(
          "/",
          Route.PREFIX + "/{rest...}",
          "/health/{rest...}",
          "/gateway/{rest...}",
          "/login/{rest...}");

  private final ExtensionPoints points;
  private final UserManagers managers;
  private final Duration deadline;
  private final ExtensionPoints.Registration registration;

  private volatile @Nullable HostPaths hostPaths;

  /** Whether each extension that has been judged may serve. */
  private final Map<Extension<WebExtension>, Boolean> admitted =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Followed as they come, since the console's bundle may start after this one. */
  @Reference private volatile List<Site> sites = List.of();

  @Activate
  public WebPoint(
      @Reference ExtensionPoints points, @Reference UserManagers managers, @Reference Host host) {
    this.points = points;
    this.managers = managers;
    deadline = host.settings().get(WebSettings.ROUTE_DEADLINE);
    registration = points.register(POINT.withDeadline(deadline), this);
  }

  @Deactivate
  void close() {
    registration.close();
  }

  @Override
  public void beforeSwitch(Switch<WebExtension> change) {
    List<Extension<WebExtension>> arriving = change.arriving();
    List<Offered> others =
        offered(change.next().stream().filter(one -> !arriving.contains(one)).toList());
    admit(arriving, others);
  }

  public Duration deadline() {
    return deadline;
  }

  /** What serves now. */
  List<Offered> serving() {
    return offered(points.serving(POINT));
  }

  /**
   * Keeps the version that has this path running for the length of the work.
   *
   * @param work gets null if no pack has the path
   */
  public <T> T withOwnerOf(List<String> segments, Function<@Nullable Offered, T> work) {
    // No trouble with a pack may reach the console or the health probes.
    for (PathTemplate path : hostPaths()) {
      if (path.match(segments) != null) {
        return work.apply(null);
      }
    }
    return points.with(
        POINT,
        serving -> ownerOf(segments, serving),
        owner -> work.apply(owner == null ? null : describe(owner)));
  }

  private @Nullable Extension<WebExtension> ownerOf(
      List<String> segments, List<Extension<WebExtension>> serving) {
    admitLatecomers(serving);
    for (Extension<WebExtension> one : serving) {
      if (admitted.getOrDefault(one, false) && !describe(one).offer().at(segments).isEmpty()) {
        return one;
      }
    }
    return null;
  }

  private List<Offered> offered(List<Extension<WebExtension>> extensions) {
    admitLatecomers(extensions);
    return alreadyAdmitted(extensions);
  }

  private void admitLatecomers(List<Extension<WebExtension>> extensions) {
    for (Extension<WebExtension> one : extensions) {
      if (!admitted.containsKey(one)) {
        admitLate(one, extensions);
      }
    }
  }

  private List<Offered> alreadyAdmitted(List<Extension<WebExtension>> extensions) {
    return extensions.stream()
        .filter(one -> admitted.getOrDefault(one, false))
        .map(WebPoint::describe)
        .toList();
  }

  /** A service that its pack registered while serving came with no switch that could be refused. */
  private synchronized void admitLate(
      Extension<WebExtension> late, List<Extension<WebExtension>> all) {
    try {
      if (!admitted.containsKey(late)) {
        admit(List.of(late), alreadyAdmitted(all));
      }
    } catch (GatehouseException e) {
      LOG.warn("Pack {}: {} is not served: {}", late.pack(), late.className(), e.getMessage());
      // A database that is away is no fault of the pack's, so that is tried again.
      if (e.code() != ErrorCode.UNAVAILABLE) {
        admitted.put(late, false);
      }
    }
  }

  private void admit(List<Extension<WebExtension>> arriving, List<Offered> others) {

    List<Offered> taken = new ArrayList<>(others);
    List<Offered> fresh = arriving.stream().map(WebPoint::describe).toList();
    for (Offered one : fresh) {
      refuseIf(one.offer().clashWith(hostPaths()), "the host");
      for (Offered other : taken) {
        refuseIf(
            one.offer().clashWith(other.offer()),
            other.extension().className() + " in the pack " + other.extension().pack());
      }
      taken.add(one);
    }
    // Before the switch, or the first requests would be refused for want of their function.
    fresh.forEach(this::createFunctions);
    arriving.forEach(one -> admitted.put(one, true));
  }

  private List<PathTemplate> hostPaths() {
    List<Site> now = sites;
    HostPaths known = hostPaths;
    if (known == null || !known.sites().equals(now)) {
      Stream<String> ofSites = now.stream().flatMap(site -> site.paths().stream());
      known =
          new HostPaths(
              now, Stream.concat(HOST_PATHS.stream(), ofSites).map(PathTemplate::new).toList());
      hostPaths = known;
    }
    return known.paths();
  }

  private static void refuseIf(@Nullable String clash, String holder) {
    if (clash != null) {
      throw new GatehouseException(
          ErrorCode.CONFLICT, clash + " of " + holder + "; choose another");
    }
  }

  private void createFunctions(Offered offered) {
    UserManagerService directory =
        managers.as(Caller.pack(String.valueOf(offered.extension().pack())));
    for (NewFunction function : offered.offer().functions()) {
      try {
        if (directory.getFunctionById(Objects.requireNonNull(function.id())) == null) {
          directory.addFunction(function);
        }
      } catch (GatehouseException e) {
        // Otherwise another node, which starts the same version, came first.
        if (e.code() != ErrorCode.DUPLICATE_ID) {
          throw new GatehouseException(
              e.code(),
              "The function " + function.id() + " cannot be created: " + e.getMessage(),
              null,
              e);
        }
      }
    }
  }

  private static Offered describe(Extension<WebExtension> extension) {
    Outcome<WebDeclarations> outcome = extension.describe(OFFER);
    if (outcome instanceof Outcome.Answered<WebDeclarations> answered) {
      return new Offered(extension, answered.value());
    }
    throw new GatehouseException(
        ErrorCode.INVALID, ((Outcome.Failed<WebDeclarations>) outcome).cause());
  }
}
