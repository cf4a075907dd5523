package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.jvm.JvmRegistrations;
import dev.gatehouse.extensions.internal.jvm.StoppedVersions;
import dev.gatehouse.extensions.internal.metatype.Metatype;
import dev.gatehouse.extensions.internal.metatype.MetatypeReader;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.SecretSettings;
import dev.gatehouse.host.DaemonThreads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The framework as packs live in it: installs, starts and retires their versions. */
public final class PackContainer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PackContainer.class);

  private final ServiceComponentRuntime runtime;
  private final ConfigurationAdmin configurations;
  private final PackLimits limits;
  private final WaitingChanges waitingChanges;
  private final VisibilityRules isolation = new VisibilityRules();
  private final Installer installer;
  private final StoppedVersions stopped = new StoppedVersions();
  private final JvmRegistrations jvm = new JvmRegistrations(VisibilityRules::isPack);
  private final ServiceRegistration<?> jvmService;
  private final AtomicLong serial = new AtomicLong();
  private final Map<PackVersion, Configuration> delivered = new ConcurrentHashMap<>();
  private final Set<Thread> retiring = ConcurrentHashMap.newKeySet();

  public PackContainer(
      BundleContext context,
      ServiceComponentRuntime runtime,
      ConfigurationAdmin configurations,
      PackLimits limits,
      WaitingChanges waitingChanges,
      Path scratch) {
    this.runtime = runtime;
    this.configurations = configurations;
    this.limits = limits;
    this.waitingChanges = waitingChanges;
    installer = new Installer(context, scratch, isolation);
    String[] types = {JvmRegistrations.class.getName(), WeavingHook.class.getName()};
    jvmService = context.registerService(types, jvm, null);
  }

  public VersionGroup newVersionGroup(Set<String> names) {
    return new VersionGroup(serial.incrementAndGet(), Set.copyOf(names));
  }

  /** The version that the bundle is, or null for any other bundle. */
  public @Nullable PackVersion instanceOf(Bundle bundle) {
    return isolation.instanceOf(bundle);
  }

  public StoppedVersions stopped() {
    return stopped;
  }

  /** Installs a private copy of the jar. It must be {@link #retire retired} whatever follows. */
  public PackVersion install(
      Release release, PackJar jar, Map<String, String> stored, VersionGroup versionGroup) {
    Metatype metatype = MetatypeReader.read(jar.name(), jar.file());
    Map<String, String> settings =
        metatype.settings().normalize(SecretSettings.expand(jar.name(), stored, System.getenv()));
    Bundle bundle = installer.install(jar);
    PackVersion instance =
        new PackVersion(
            release,
            jar,
            stored,
            settings,
            metatype,
            versionGroup,
            bundle,
            limits,
            waitingChanges,
            runtime);
    isolation.add(instance);
    deliver(instance, settings);
    return instance;
  }

  /** The PID is targeted at this one bundle, so that its predecessor keeps the settings it has. */
  private void deliver(PackVersion instance, Map<String, String> settings) {
    if (settings.isEmpty()) {
      return;
    }
    Bundle bundle = instance.bundle();
    String name = instance.name();
    String pid = String.join("|", name, name, bundle.getVersion().toString(), bundle.getLocation());
    try {
      Configuration configuration = configurations.getConfiguration(pid, bundle.getLocation());
      delivered.put(instance, configuration);
      configuration.update(new Hashtable<>(settings));
    } catch (IOException | IllegalArgumentException e) {
      retire(List.of(instance));
      throw new PackFailure(name, "Its settings cannot be delivered: " + e.getMessage());
    }
  }

  /** Resolves without running any code. */
  public void resolve(List<PackVersion> versionGroup) {
    installer.resolve(versionGroup.stream().map(PackVersion::bundle).toList());
  }

  /** Resolves and starts versions, each after those it uses. */
  public void start(List<PackVersion> versionGroup) {
    resolve(versionGroup);
    List<PackVersion> ordered = providersFirst(versionGroup);
    ordered.forEach(instance -> instance.startBundle(jvm));
    providersFirst(ordered).forEach(PackVersion::activate);
  }

  /** Stops versions in the background, once the last call to any of them has returned. */
  public void retire(Collection<PackVersion> instances) {
    if (instances.isEmpty()) {
      return;
    }
    List<PackVersion> ordered = providersFirst(instances);
    Collections.reverse(ordered);
    ordered.forEach(PackVersion::retire);
    Thread thread = DaemonThreads.create("gatehouse-pack-retirement", () -> drainAndStop(ordered));
    retiring.add(thread);
    thread.start();
  }

  private void drainAndStop(List<PackVersion> instances) {
    try {
      for (PackVersion instance : instances) {
        instance.gate().awaitEmpty();
      }
      for (PackVersion instance : instances) {
        instance.stop(jvm, () -> forget(instance));
        stopped.watch(instance.release(), instance.loader());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      retiring.remove(Thread.currentThread());
    }
  }

  private void forget(PackVersion instance) {
    isolation.remove(instance.bundle().getLocation());
    Configuration configuration = delivered.remove(instance);
    try {
      if (configuration != null) {
        configuration.delete();
      }
    } catch (IOException | IllegalStateException e) {
      LOG.debug("The settings of a stopped version of {} are gone already", instance.name(), e);
    }
  }

  /** Waits, for a while, until the retired versions have stopped. */
  public void awaitRetired(Duration timeout) throws InterruptedException {
    long due = System.nanoTime() + timeout.toNanos();
    for (Thread thread : retiring) {
      TimeUnit.NANOSECONDS.timedJoin(thread, due - System.nanoTime());
    }
  }

  private static List<PackVersion> providersFirst(Collection<PackVersion> instances) {
    List<PackVersion> left = new ArrayList<>(instances);
    List<PackVersion> ordered = new ArrayList<>();
    while (!left.isEmpty()) {
      PackVersion next =
          left.stream()
              .filter(one -> left.stream().noneMatch(one::dependsOn))
              .findFirst()
              .orElse(left.get(0));
      left.remove(next);
      ordered.add(next);
    }
    return ordered;
  }

  @Override
  public void close() {
    jvmService.unregister();
    installer.close();
  }
}
