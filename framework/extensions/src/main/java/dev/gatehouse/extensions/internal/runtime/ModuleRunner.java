package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.module.IModule;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a version's modules: its services first, then those named in META-INF/services. */
final class ModuleRunner {
  private static final Logger LOG = LoggerFactory.getLogger(ModuleRunner.class);
  private static final String LISTING = "META-INF/services/" + IModule.class.getName();

  private final String pack;
  private final Bundle bundle;
  private final LifecycleThread life;
  private final PackServices services;
  private final PackClasses classes;
  private final Set<IModule> seen =
      Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
  private final Deque<IModule> active = new ConcurrentLinkedDeque<>();

  ModuleRunner(
      String pack,
      Bundle bundle,
      LifecycleThread life,
      PackServices services,
      PackClasses classes) {
    this.pack = pack;
    this.bundle = bundle;
    this.life = life;
    this.services = services;
    this.classes = classes;
  }

  void activate() {
    List<IModule> all = new ArrayList<>(services.all(IModule.class));
    all.sort(Comparator.comparing(PackClasses::nameOf));
    for (String className : listed(pack, bundle)) {
      if (!services.wasRegistered(className, IModule.class)) {
        life.run("Creating its module " + className, () -> all.add(create(className)));
      }
    }
    for (IModule module : all) {
      seen.add(module);
      life.run(PackClasses.nameOf(module) + ".active()", () -> start(module));
    }
    activateLatecomers();
  }

  List<IModule> all() {
    return List.copyOf(seen);
  }

  /** A forgotten header or description would otherwise pass in silence. */
  void warnIfNoneRuns() {
    List<String> idle = seen.isEmpty() ? classes.constructible(IModule.class) : List.of();
    if (!idle.isEmpty()) {
      LOG.warn(
          "Pack {}: nothing runs its module {}. Provide it as an IModule service, or name it in {}",
          pack,
          String.join(", ", idle),
          LISTING);
    }
  }

  /** Starts the modules that were registered after the pack had started. */
  void activateLatecomers() {
    for (IModule module : services.all(IModule.class)) {
      if (seen.add(module)) {
        life.submit(PackClasses.nameOf(module) + ".active()", () -> start(module));
      }
    }
  }

  /** Stops the modules in reverse order, all of them even if one throws. */
  void deactivate() {
    IModule last = active.pollLast();
    if (last != null) {
      try {
        last.inactive();
      } finally {
        deactivate();
      }
    }
  }

  private void start(IModule module) throws Exception {
    module.active();
    active.add(module);
  }

  private IModule create(String className) throws ReflectiveOperationException {
    Class<?> type = bundle.loadClass(className);
    if (!IModule.class.isAssignableFrom(type)) {
      throw new PackFailure(pack, PackClasses.notA(type, IModule.class));
    }
    return (IModule) classes.construct(type);
  }

  /** The modules that the jar names in META-INF/services. */
  static List<String> listed(String pack, Bundle bundle) {
    URL listing = bundle.getEntry(LISTING);
    if (listing == null) {
      return List.of();
    }
    try (InputStream in = listing.openStream()) {
      byte[] bytes = in.readNBytes(TextFiles.MAX_BYTES);
      return new String(bytes, TextFiles.unicodeCharset(bytes))
          .lines()
          .map(line -> line.replaceAll("#.*|\\p{Cf}", "").strip())
          .filter(line -> !line.isEmpty())
          .distinct()
          .toList();
    } catch (IOException e) {
      throw new PackFailure(pack, LISTING + " cannot be read: " + e.getMessage());
    }
  }
}
