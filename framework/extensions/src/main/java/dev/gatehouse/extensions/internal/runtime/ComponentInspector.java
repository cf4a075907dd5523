package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.service.component.runtime.dto.ReferenceDTO;
import org.osgi.service.component.runtime.dto.UnsatisfiedReferenceDTO;

/** Asks Declarative Services how a pack's components fared: a bundle starts even if they fail. */
final class ComponentInspector {
  private static final int MAX_POLLS = 300;
  private static final long POLL_MILLIS = 10;

  private final String pack;
  private final Bundle bundle;
  private final ServiceComponentRuntime runtime;
  private final FailureText faults;
  private volatile List<String> unconfigured = List.of();
  private volatile Set<String> idle = Set.of();
  private volatile List<ReferenceDTO> references = List.of();

  ComponentInspector(
      String pack, Bundle bundle, ServiceComponentRuntime runtime, FailureText faults) {
    this.pack = pack;
    this.bundle = bundle;
    this.runtime = runtime;
    this.faults = faults;
  }

  List<String> unconfigured() {
    return unconfigured;
  }

  /** Whether the class is a component that does not run, which nobody else should construct. */
  boolean isIdle(String className) {
    return idle.contains(className);
  }

  /**
   * The types of service that its components refer to.
   *
   * @param restarting only by static, greedy references: a newcomer restarts such a component
   */
  List<String> referenced(boolean restarting) {
    return references.stream()
        .filter(r -> !restarting || (r.policy.equals("static") && r.policyOption.equals("greedy")))
        .map(reference -> reference.interfaceName)
        .toList();
  }

  /** Delayed components must have been asked for already. */
  void requireActive() throws ClassNotFoundException, InterruptedException {
    Collection<ComponentDescriptionDTO> all = runtime.getComponentDescriptionDTOs(bundle);
    requireAllRead(all.size());
    references = all.stream().flatMap(component -> Stream.of(component.references)).toList();
    for (int polls = 0; polls < MAX_POLLS && all.stream().anyMatch(this::isUnderWay); polls++) {
      Thread.sleep(POLL_MILLIS);
    }
    requireNoneFailed(all);
    List<String> lackSettings = new ArrayList<>();
    Set<String> notRunning = new HashSet<>();
    List<ReferenceDTO> unsatisfied = new ArrayList<>();
    for (ComponentDescriptionDTO component : all) {
      if (!runtime.isComponentEnabled(component)) {
        notRunning.add(component.implementationClass);
        continue;
      }

      Collection<ComponentConfigurationDTO> runs = runtime.getComponentConfigurationDTOs(component);
      if (runs.stream()
          .allMatch(run -> run.state == ComponentConfigurationDTO.UNSATISFIED_CONFIGURATION)) {
        lackSettings.add(component.name);
        notRunning.add(component.implementationClass);
      }
      for (ComponentConfigurationDTO run : runs) {
        if (run.state == ComponentConfigurationDTO.UNSATISFIED_REFERENCE) {
          notRunning.add(component.implementationClass);
          unsatisfied.addAll(missing(component, run));
        }
      }
    }
    // Waiting for a sibling that waits for settings is waiting for settings too.
    Set<String> comeWithSettings =
        all.stream()
            .filter(c -> !lackSettings.isEmpty() && notRunning.contains(c.implementationClass))
            .flatMap(component -> Stream.of(component.serviceInterfaces))
            .collect(Collectors.toSet());
    List<String> awaited =
        unsatisfied.stream()
            .filter(reference -> !comeWithSettings.contains(reference.interfaceName))
            .map(r -> "a service " + r.interfaceName + (r.target == null ? "" : " " + r.target))
            .distinct()
            .toList();
    if (!awaited.isEmpty()) {
      throw PackFailure.waiting(pack, awaited);
    }
    unconfigured = List.copyOf(lackSettings);
    idle = Set.copyOf(notRunning);
  }

  /** A component that a sibling enables is activated in the background, and sends no event. */
  private boolean isUnderWay(ComponentDescriptionDTO component) {
    if (component.defaultEnabled
        || component.factory != null
        || !runtime.isComponentEnabled(component)) {
      return false;
    }
    Collection<ComponentConfigurationDTO> runs = runtime.getComponentConfigurationDTOs(component);
    return runs.stream()
        .allMatch(run -> run.state != ComponentConfigurationDTO.ACTIVE && run.failure == null);
  }

  /** A component that only failed to get a failed sibling's service is not the one to name. */
  private void requireNoneFailed(Collection<ComponentDescriptionDTO> all)
      throws ClassNotFoundException {
    List<ComponentConfigurationDTO> runs = new ArrayList<>();
    for (ComponentDescriptionDTO component : all) {
      if (runtime.isComponentEnabled(component)) {
        // The runtime only logs a class that it cannot load.
        bundle.loadClass(component.implementationClass);
        runs.addAll(runtime.getComponentConfigurationDTOs(component));
      }
    }
    runs.sort(
        Comparator.comparing(
            run -> run.failure == null || run.failure.contains("Unable to get service")));
    runs.forEach(run -> requireNotFailed(run.description, run));
  }

  private void requireNotFailed(ComponentDescriptionDTO component, ComponentConfigurationDTO run) {
    boolean stillborn =
        run.state == ComponentConfigurationDTO.SATISFIED && component.factory == null;
    if (run.state == ComponentConfigurationDTO.FAILED_ACTIVATION || stillborn) {
      throw new PackFailure(
          pack,
          "Its component "
              + component.name
              + " failed to activate: "
              + (run.failure == null ? "the log has the detail" : faults.describe(run.failure)));
    }
  }

  private static List<ReferenceDTO> missing(
      ComponentDescriptionDTO component, ComponentConfigurationDTO run) {
    Set<String> names = new HashSet<>();
    for (UnsatisfiedReferenceDTO reference : run.unsatisfiedReferences) {
      names.add(reference.name);
    }
    return Stream.of(component.references).filter(r -> names.contains(r.name)).toList();
  }

  /** A description that is missing or malformed is only logged by the runtime. */
  private void requireAllRead(int read) {
    String header = bundle.getHeaders("").get(ComponentConstants.SERVICE_COMPONENT);
    Set<String> files = new HashSet<>();
    for (String item : Objects.requireNonNullElse(header, "").split(",")) {
      String path = "/" + item.strip().replaceFirst("^/", "");
      int slash = path.lastIndexOf('/') + 1;
      java.util.Enumeration<URL> found =
          bundle.findEntries(path.substring(0, slash), path.substring(slash), false);
      if (found != null && !item.isBlank()) {
        found.asIterator().forEachRemaining(url -> files.add(url.getPath()));
      } else if (!item.isBlank() && !path.contains("*")) {
        throw new PackFailure(
            pack,
            "Its Service-Component header names " + item.strip() + ", which is not in the jar");
      }
    }
    if (read < files.size()) {
      throw new PackFailure(
          pack, "One of its component descriptions (" + header + ") is malformed; see the log");
    }
  }
}
