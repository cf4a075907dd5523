package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.internal.jar.JarInspector;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.link.EntryClasses;
import dev.gatehouse.extensions.internal.link.LinkCheck;
import dev.gatehouse.extensions.internal.link.LinkFault;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWiring;

/** Says whether a jar would resolve and link. */
public final class JarVerifier {
  private JarVerifier() {}

  /**
   * Each step throws a {@link PackFailure} if it cannot go on; the second returns what else it
   * finds.
   */
  public static Packs.PackVerification verify(
      Supplier<PackJar> inspect, Function<PackJar, List<String>> resolve) {
    PackJar jar = null;
    try {
      jar = inspect.get();
      List<String> problems = resolve.apply(jar);
      return new Packs.PackVerification(
          jar.name(), jar.version(), jar.checksum(), problems.isEmpty(), problems);
    } catch (PackFailure failure) {
      return new Packs.PackVerification(
          failure.pack(),
          jar == null ? null : jar.version(),
          jar == null ? null : jar.checksum(),
          false,
          failure.waits()
              ? failure.waitingFor().stream().map(what -> "It needs " + what).toList()
              : List.of(failure.reason()));
    }
  }

  /**
   * Verifies in a throw-away framework whose host bundles are installed but not started. The
   * launcher calls this by reflection when no host is running.
   */
  public static Record withoutHost(BundleContext system, Path file, Path scratch) {
    try (Installer installer = new Installer(system, scratch, new VisibilityRules())) {
      return verify(
          () -> new JarInspector(null).inspect(file, file.getFileName().toString()),
          jar -> {
            Bundle bundle = installer.install(jar);
            installer.resolve(List.of(bundle));
            return linkProblems(jar, bundle);
          });
    }
  }

  /** What the classes of a resolved version lack. */
  public static List<String> linkProblems(PackJar jar, PackVersion resolved) {
    return linkProblems(jar, resolved.bundle());
  }

  /** Nothing has run that could choose, so every class that could be chosen counts. */
  private static List<String> linkProblems(PackJar jar, Bundle bundle) {
    ClassLoader loader = bundle.adapt(BundleWiring.class).getClassLoader();
    Set<String> entries =
        new TreeSet<>(EntryClasses.among(loader, jar.classes(), VisibilityRules::isApi));
    entries.addAll(ModuleRunner.listed(jar.name(), bundle));
    Stream.ofNullable(bundle.getHeaders("").get(Constants.BUNDLE_ACTIVATOR))
        .forEach(activator -> entries.add(activator.strip()));
    List<LinkFault> faults = LinkCheck.of(loader, entries);
    return faults.isEmpty() ? List.of() : List.of(LinkFault.describe(faults));
  }
}
