package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.module.SettingsTester;
import dev.gatehouse.extensions.PackState;
import dev.gatehouse.extensions.TrialResult;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.jvm.JvmRegistrations;
import dev.gatehouse.extensions.internal.link.LinkCheck;
import dev.gatehouse.extensions.internal.link.LinkFault;
import dev.gatehouse.extensions.internal.metatype.Metatype;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.SecretSettings;
import dev.gatehouse.extensions.internal.state.SettingsPatch;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.component.runtime.ServiceComponentRuntime;

/**
 * One jar with one set of settings, as a bundle of its own. It passes once through the lifecycle of
 * {@link PackState}.
 */
public final class PackVersion {
  /**
   * A module's choice.
   *
   * @param strategy the object, if the module gave one and not a name
   */
  public record Chosen(String className, @Nullable Object strategy) {}

  private final Release release;
  private final Map<String, String> storedSettings;
  private final Metatype metatype;
  private final FailureText faults;
  private final VersionGroup versionGroup;
  private final Bundle bundle;
  private final ActiveCalls gate = new ActiveCalls();
  private final Contributions contributions;
  private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();
  private final DeadlineExecutor loadingExecutor;
  private final LifecycleThread life;
  private final PackServices services;
  private final PackClasses classes;
  private final ModuleRunner modules;
  private final ComponentInspector components;
  private final Map<String, String> settings;
  private final Map<String, Chosen> choices = new ConcurrentHashMap<>();
  private volatile PackState state = PackState.STARTING;
  private volatile List<TrialResult> trials = List.of();
  private volatile Runnable onChange = () -> {};
  private volatile @Nullable ClassLoader loader;

  PackVersion(
      Release release,
      PackJar jar,
      Map<String, String> storedSettings,
      Map<String, String> settings,
      Metatype metatype,
      VersionGroup versionGroup,
      Bundle bundle,
      PackLimits limits,
      WaitingChanges waitingChanges,
      ServiceComponentRuntime runtime) {
    this.release = release;
    this.storedSettings = storedSettings;
    this.settings = settings;
    this.versionGroup = versionGroup;
    this.bundle = bundle;
    this.metatype = metatype;
    faults =
        new FailureText(
            name() + " " + release.version(), SecretSettings.values(settings, metatype.settings()));
    String threads = "pack-" + name() + "-" + bundle.getBundleId() + "-";
    BiFunction<String, Duration, DeadlineExecutor> executor =
        (purpose, deadline) ->
            new DeadlineExecutor(
                threads + purpose, deadline, limits.threads(), this::loader, faults);
    loadingExecutor = executor.apply("loading", limits.start());
    BooleanSupplier overtaken = () -> state == PackState.STARTING && waitingChanges.waitFor(name());
    life =
        new LifecycleThread(threads + "life", jar, limits.start(), overtaken, this::loader, faults);
    components = new ComponentInspector(name(), bundle, runtime, faults);
    services = new PackServices(name(), bundle, this::servicesChanged, this::serviceRemoved);
    contributions = new Contributions(name(), gate, services, executor);
    classes = new PackClasses(jar, bundle, settings, loadingExecutor, services, components);
    modules = new ModuleRunner(name(), bundle, life, services, classes);
  }

  public String name() {
    return release.name();
  }

  public Release release() {
    return release;
  }

  /** Whether this is what the stored record asks for. */
  public boolean matches(StoredPack pack) {
    return pack.isAt(release.checksum()) && storedSettings.equals(pack.settings());
  }

  /** Its settings as they are stored, with variables not filled in. */
  public Map<String, String> storedSettings() {
    return storedSettings;
  }

  public Metatype metatype() {
    return metatype;
  }

  /** Holds the settings that differ from these stored ones to its declaration. */
  public void requireValidChangeFrom(Map<String, String> before) {
    Map<String, String> changed = new TreeMap<>(settings);
    changed.keySet().retainAll(SettingsPatch.between(before, storedSettings).set().keySet());
    metatype.requireValid(name(), changed);
  }

  /** Asks its testers. Only for a copy that never serves, as a hung one takes the life thread. */
  public List<SettingsTester.Observation> testSettings(Map<String, String> inputs) {
    return new SettingsTestRun(
            faults.alsoHiding(SecretSettings.values(inputs, metatype.testInputs())), inputs)
        .run(services.all(SettingsTester.class), life);
  }

  public ActiveCalls gate() {
    return gate;
  }

  public Contributions contributions() {
    return contributions;
  }

  /** Opens a point of its own, for as long as it serves. */
  public void register(ExtensionPoint<?> point) {
    contributions.add(point);
    onChange.run();
  }

  /** Refuses a version whose service is registered under the interface without being one. */
  public void requireImplements(Class<?> type) {
    services.requireImplements(type);
  }

  /** Runs the action once the version has stopped, or at once if it has. */
  public void whenStopped(Runnable action) {
    stopped.thenRun(action);
  }

  public PackClasses classes() {
    return classes;
  }

  /** The components that do not run until the pack has settings. */
  public List<String> unconfigured() {
    return components.unconfigured();
  }

  public @Nullable Chosen chosen(ExtensionPoint<?> point) {
    return choices.get(point.id());
  }

  /** The class its modules chose for each extension point's id. */
  public Map<String, String> holds() {
    Map<String, String> holds = new TreeMap<>();
    choices.forEach((point, chosen) -> holds.put(point, chosen.className()));
    return holds;
  }

  public void choose(ExtensionPoint<?> point, Chosen chosen) {
    choices.put(point.id(), chosen);
    onChange.run();
  }

  /** Whether it uses the other's packages or services. */
  public boolean dependsOn(PackVersion other) {
    return other != this && uses(other.bundle::equals);
  }

  private boolean usesAnotherPack() {
    return uses(other -> other != null && !other.equals(bundle) && VisibilityRules.isPack(other));
  }

  private boolean uses(Predicate<@Nullable Bundle> provider) {
    BundleWiring wiring = bundle.adapt(BundleWiring.class);
    List<BundleWire> wires = wiring == null ? null : wiring.getRequiredWires(null);
    if (wires == null) {
      return false;
    }
    ServiceReference<?>[] used = bundle.getServicesInUse();
    return wires.stream().anyMatch(wire -> provider.test(wire.getProvider().getBundle()))
        || (used != null && Stream.of(used).anyMatch(s -> provider.test(s.getBundle())));
  }

  public PackOffers offers() {
    return new PackOffers(bundle, components);
  }

  /** What these classes lack, as far as they are its own. This wires the packages that they use. */
  public List<LinkFault> linkFaults(Collection<String> classNames) {
    return LinkCheck.of(loader(), classNames.stream().filter(classes::has).toList());
  }

  /** How the strategies that came into force with it had answered their samples. */
  public List<TrialResult> trials() {
    return trials;
  }

  public void noteTrials(List<TrialResult> results) {
    trials = results;
  }

  /** Runs the activator, and lets Declarative Services activate what it can. */
  void startBundle(JvmRegistrations jvm) {
    life.run(
        "Its activator or a component",
        () -> {
          jvm.prepare(bundle, loader());
          bundle.start(Bundle.START_TRANSIENT);
        });
  }

  /** Makes sure that every component is active, and then runs the modules. */
  void activate() {
    life.run(
        "A component",
        () -> {
          services.open();
          components.requireActive();
          services.requireUsable();
        });
    configureManaged();
    modules.activate();
    // A module may have registered one.
    configureManaged();
    if (choices.isEmpty() && unconfigured().isEmpty()) {
      modules.warnIfNoneRuns();
    }
  }

  private void configureManaged() {
    if (services.hasUnconfigured()) {
      life.run("Its ManagedService", () -> services.configureManaged(settings));
    }
  }

  /**
   * From now on others may wire to it, and the listener hears of its later choices and services.
   */
  public void goLive(Runnable listener) {
    onChange = listener;
    state = PackState.ACTIVE;
  }

  /** Lets it run on unseen. */
  public void becomeShadow() {
    state = PackState.SHADOW;
  }

  /** Shows its services to the host and to other packs. */
  public void publish() {
    life.runAnyway("Offering its services", services::publish);
  }

  private void serviceRemoved(Object service) {
    contributions.forget(service);
  }

  private void servicesChanged() {
    if (state == PackState.ACTIVE) {
      modules.activateLatecomers();
    }
    onChange.run();
  }

  /** Takes no more calls. It must be out of force already. */
  void retire() {
    state = PackState.STOPPED;
    onChange = () -> {};
    gate.close();
  }

  /** Stops and uninstalls the bundle. It does not wait for a version that hangs. */
  void stop(JvmRegistrations jvm, Runnable afterwards) {
    // Read while the bundle is still installed, so that stray threads can be traced to it.
    ClassLoader classLoader = loader();
    JvmRegistrations.StoppedVersion leaving =
        new JvmRegistrations.StoppedVersion(
            bundle, classLoader, classes.ownNames(), objects(), !usesAnotherPack());
    contributions.close();
    loadingExecutor.close();
    BiConsumer<String, LifecycleThread.Step> run = life.isBusy() ? life::submit : life::runAnyway;
    run.accept("Withdrawing its services", services::withdraw);
    run.accept("A module's inactive()", modules::deactivate);
    run.accept(
        "Stopping its bundle",
        () -> {
          try {
            services.close();
            bundle.stop(Bundle.STOP_TRANSIENT);
          } finally {
            jvm.release(leaving);
            // Felix gives up on a lock when the thread has been interrupted.
            Thread.interrupted();
            bundle.uninstall();
            afterwards.run();
          }
        });
    life.close();
    stopped.complete(true);
  }

  /** The pack's objects that the host holds. */
  private List<Object> objects() {
    List<Object> objects = new ArrayList<>(modules.all());
    objects.addAll(services.objects());
    objects.addAll(classes.constructed());
    choices.values().forEach(chosen -> Stream.ofNullable(chosen.strategy()).forEach(objects::add));
    return objects;
  }

  /** Whether this instance may use the other's packages and services. */
  boolean sees(PackVersion other) {
    if (other.state == PackState.STOPPED) {
      return state == PackState.STOPPED && (startedWith(other) || dependsOn(other));
    }
    return startedWith(other) || (other.isLive() && !replaces(other) && !other.replaces(this));
  }

  private boolean replaces(PackVersion other) {
    return versionGroup.names().contains(other.name())
        && versionGroup.serial() > other.versionGroup.serial();
  }

  boolean startedWith(PackVersion other) {
    return versionGroup.serial() == other.versionGroup.serial();
  }

  public boolean isLive() {
    return state == PackState.ACTIVE;
  }

  Bundle bundle() {
    return bundle;
  }

  /** The pack's class loader, or the host's if the bundle never resolved. */
  ClassLoader loader() {
    ClassLoader known = loader;
    if (known == null) {
      BundleWiring wiring = bundle.adapt(BundleWiring.class);
      known = wiring == null ? null : wiring.getClassLoader();
      loader = known;
    }
    return known != null ? known : PackVersion.class.getClassLoader();
  }
}
