package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.OperatorChoices;
import dev.gatehouse.extensions.internal.choice.RoutingInputs;
import dev.gatehouse.extensions.internal.choice.RoutingTable;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.JarStore;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a strategy that decides nothing, and puts it in force when told to. */
public final class ShadowRuns implements Rehearsals {
  private final ChangeCoordinator coordinator;
  private final Rollouts rollouts;
  private final DesiredStore store;
  private final JarStore jars;
  private final ExtensionRouter router;
  private final Promoter promoter;

  private volatile @Nullable Shadow last;

  public ShadowRuns(
      ChangeCoordinator coordinator,
      Rollouts rollouts,
      DesiredStore store,
      JarStore jars,
      ExtensionRouter router) {
    this.coordinator = coordinator;
    this.rollouts = rollouts;
    this.store = store;
    this.jars = jars;
    this.router = router;
    promoter = new Promoter(coordinator, store, router);
  }

  @Override
  public @Nullable Shadow shadow() {
    DesiredState.Trial trial = router.table().inputs().desired().trial();
    if (trial == null) {
      return null;
    }
    Shadow known = last;
    if (known == null || !known.id().equals(trial.id())) {
      known = view(trial);
      last = known;
    }
    return known;
  }

  private ExtensionPoint<?> point() {
    ExtensionPoint<?> point = router.inputs().rehearsed();
    if (point == null) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, "The host is starting or stopping");
    }
    return point;
  }

  private Shadow view(DesiredState.Trial trial) {
    Release release = trial.release();
    return new Shadow(
        trial.id(),
        release == null ? null : release.name(),
        trial.since(),
        new Following(trial.id(), trial.className()));
  }

  @Override
  public Shadow startShadow(Caller caller, String className) {
    DesiredState.Trial trial = newTrial(className.strip(), null);
    coordinator.exclusively(
        desired -> {
          Binding.Bound bound =
              OperatorChoices.require(router.inputs(), point(), trial.className(), null);
          String detail = trial.className() + OperatorChoices.origin(bound);
          begin(trial, new Entry(caller, "strategy.shadow", point().id(), detail));
        });
    return view(trial);
  }

  void deploy(Caller caller, PackJar jar, @Nullable String className) {
    coordinator.exclusively(
        desired -> {
          requireNoRun(desired);
          jars.keep(jar);
          Release release = Release.of(jar, caller, null);
          PackVersion shadow = rollouts.startShadow(release, desired.pack(jar.name()).settings());
          String candidate = className;
          DesiredStore.Revision stored;
          try {
            candidate = candidate != null ? candidate.strip() : candidateOf(shadow);
            OperatorChoices.require(
                router.inputs().replacing(Set.of(jar.name()), List.of()),
                point(),
                candidate,
                shadow);
            String detail = release.describe() + "; tries " + candidate;
            stored =
                begin(
                    newTrial(candidate, release),
                    new Entry(caller, "pack.shadow", jar.name(), detail));
          } catch (RuntimeException e) {
            rollouts.drop(shadow);
            throw e;
          }
          rollouts.showShadow(shadow, stored);
        });
  }

  /** What its module chose, or else its version of the class in force, or else its only one. */
  private String candidateOf(PackVersion shadow) {
    PackVersion.Chosen chosen = shadow.chosen(point());
    if (chosen != null) {
      return chosen.className();
    }
    List<String> candidates = shadow.classes().candidates(point());
    String inForce = router.table().binding(point().id()).className();
    if (shadow.classes().has(inForce)) {
      return inForce;
    }
    if (candidates.size() != 1) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "className",
          candidates.isEmpty()
              ? shadow.name()
                  + " shows no "
                  + point().id()
                  + " strategy, and only those can run as a shadow"
              : shadow.name()
                  + " has several "
                  + point().id()
                  + " strategies: name one of "
                  + candidates);
    }
    return candidates.get(0);
  }

  private static DesiredState.Trial newTrial(String className, @Nullable Release release) {
    return new DesiredState.Trial(UUID.randomUUID().toString(), className, release, Instant.now());
  }

  private DesiredStore.Revision begin(DesiredState.Trial trial, Entry entry) {
    return store.update(desired -> requireNoRun(desired).withTrial(trial), entry);
  }

  private static DesiredState requireNoRun(DesiredState desired) {
    if (desired.trial() != null) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          desired.trial().className() + " is in a shadow run: promote or discard it first");
    }
    return desired;
  }

  @Override
  public void promote(Caller caller, boolean force) {
    promoter.promote(caller, point(), force);
  }

  @Override
  public void discard(Caller caller) {
    coordinator.exclusively(
        desired -> {
          DesiredState.Trial trial = running(desired);

          Release release = trial.release();
          String origin =
              release == null ? "" : " (pack " + release.name() + ", " + release.describe() + ")";
          store.update(
              now -> ended(now, trial),
              new Entry(caller, "strategy.discard", point().id(), trial.className() + origin));
        });
  }

  static DesiredState.Trial running(DesiredState desired) {
    if (desired.trial() == null) {
      throw new GatehouseException(ErrorCode.CONFLICT, "No shadow run is in progress");
    }
    return desired.trial();
  }

  static DesiredState ended(DesiredState desired, DesiredState.Trial trial) {
    if (!running(desired).id().equals(trial.id())) {
      throw new GatehouseException(ErrorCode.CONFLICT, "Another shadow run has begun meanwhile");
    }
    return desired.withTrial(null);
  }

  @Override
  public <T> T withCandidate(String className, Function<Candidate, T> work) {
    while (true) {
      RoutingInputs inputs = router.table().inputs();
      Binding.Bound bound =
          OperatorChoices.require(inputs, point(), className.strip(), inputs.shadow());
      if (bound.instance().gate().enter()) {
        try {
          return work.apply(new HeldCandidate(bound, point()));
        } finally {
          bound.instance().gate().leave();
        }
      }
    }
  }

  /** One version, which the holder has entered. */
  private record HeldCandidate(Binding.Bound bound, ExtensionPoint<?> registered)
      implements Candidate {
    @Override
    public String className() {
      return bound.className();
    }

    @Override
    public <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
      return bound
          .instance()
          .contributions()
          .trialExecutor(registered)
          .call(className(), point.type().cast(bound.strategy()), call);
    }
  }

  /** Whichever version stands for a run at each call. It holds none, so it can outlive them. */
  private final class Following implements Candidate {
    private final String run;
    private final String className;

    Following(String run, String className) {
      this.run = run;
      this.className = className;
    }

    @Override
    public String className() {
      return className;
    }

    @Override
    public <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
      while (true) {
        RoutingTable table = router.table();
        DesiredState.Trial trial = table.inputs().desired().trial();
        Binding binding = trial != null && trial.id().equals(run) ? table.shadow() : null;
        if (!(binding instanceof Binding.Bound bound)) {
          return new Outcome.Failed<>(
              className,
              binding instanceof Binding.Missing missing
                  ? missing.cause()
                  : "The shadow run of " + className + " has ended");
        }
        if (bound.instance().gate().enter()) {
          try {
            return new HeldCandidate(bound, point()).call(point, call);
          } finally {
            bound.instance().gate().leave();
          }
        }
      }
    }
  }
}
