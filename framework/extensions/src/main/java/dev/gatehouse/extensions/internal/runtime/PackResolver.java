package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/** Resolves bundles, and says in plain words what one lacks. None of their code runs. */
final class PackResolver {
  private static final Pattern TERM = Pattern.compile("(\\(!)?\\(([\\w.-]+)(>?=)([^()]*)\\)");

  private final FrameworkWiring wiring;
  private final VisibilityRules isolation;

  PackResolver(FrameworkWiring wiring, VisibilityRules isolation) {
    this.wiring = wiring;
    this.isolation = isolation;
  }

  void require(List<Bundle> versionGroup) {
    if (versionGroup.isEmpty() || wiring.resolveBundles(versionGroup)) {
      return;
    }
    List<Bundle> unresolved =
        versionGroup.stream().filter(one -> one.getState() == Bundle.INSTALLED).toList();
    for (Bundle bundle : unresolved) {
      List<String> missing = missing(bundle);
      if (!missing.isEmpty()) {
        throw PackFailure.waiting(bundle.getSymbolicName(), missing);
      }
    }
    throw PackFailure.waiting(
        unresolved.get(0).getSymbolicName(),
        List.of("packs that agree: those it imports from use different copies of one package"));
  }

  private List<String> missing(Bundle bundle) {
    List<String> missing = new ArrayList<>();
    for (BundleRequirement need :
        bundle.adapt(BundleRevision.class).getDeclaredRequirements(null)) {
      Map<String, String> directives = need.getDirectives();
      if (!directives.getOrDefault("resolution", "mandatory").equals("mandatory")
          || !directives.getOrDefault("effective", "resolve").equals("resolve")) {
        continue;
      }
      Collection<BundleCapability> providers = wiring.findProviders(need);
      if (providers.stream().anyMatch(provider -> isolation.mayWire(bundle, provider))) {
        continue;
      }
      String filter = directives.getOrDefault("filter", "");
      if (need.getNamespace().equals("osgi.ee")) {
        throw new PackFailure(
            bundle.getSymbolicName(),
            "It needs a newer Java, "
                + filter
                + ", but the host runs Java "
                + Runtime.version().feature());
      }
      boolean hostHasIt =
          providers.stream().anyMatch(p -> !VisibilityRules.isPack(p.getRevision().getBundle()));
      missing.add(
          words(need.getNamespace(), filter)
              + (hostHasIt
                  ? ", which the host keeps to itself: embed the library in the pack"
                  : ", which no deployed pack provides"));
    }
    return missing;
  }

  private static String words(String namespace, String filter) {
    String kind =
        switch (namespace) {
          case BundleRevision.PACKAGE_NAMESPACE -> "the package";
          case BundleRevision.BUNDLE_NAMESPACE -> "the bundle";
          default -> "";
        };
    if (kind.isEmpty()) {
      return "the capability " + namespace + " " + filter;
    }
    StringBuilder words = new StringBuilder(kind);
    Matcher term = TERM.matcher(filter);
    while (term.find()) {
      if (term.group(2).equals(namespace)) {
        words.append(' ').append(term.group(4));
      } else if (term.group(3).equals(">=") && !term.group(4).equals("0.0.0")) {
        words.append(term.group(1) == null ? " from version " : " below ").append(term.group(4));
      }
    }
    return words.toString();
  }
}
