package dev.gatehouse.embed.internal;

import static org.osgi.service.component.runtime.dto.ComponentConfigurationDTO.FAILED_ACTIVATION;
import static org.osgi.service.component.runtime.dto.ComponentConfigurationDTO.SATISFIED;
import static org.osgi.service.component.runtime.dto.ComponentConfigurationDTO.UNSATISFIED_REFERENCE;

import dev.gatehouse.api.GatehouseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.service.component.runtime.dto.ReferenceDTO;
import org.osgi.service.condition.Condition;

/**
 * Watches the core bundles' components during a start. A bundle starts even when its components do
 * not, so only the component runtime knows whether the host is whole.
 */
final class CoreComponents {
  private final BundleContext context;
  private final Collection<Bundle> bundles;

  /** The collection is a live view of the bundles started so far. */
  CoreComponents(BundleContext context, Collection<Bundle> bundles) {
    this.context = context;
    this.bundles = bundles;
  }

  void requireNoFailure() {
    for (ComponentConfigurationDTO component : all()) {
      if (component.state == FAILED_ACTIVATION) {
        throw StartFailures.ofComponent(component.description, component.failure);
      }
    }
  }

  /**
   * Creates the services that nobody has asked for yet, and throws if any component has failed or
   * lacks a service that will never come.
   *
   * @return the components that still wait, directly or through others, for a condition
   */
  List<String> requireAllReadyOrWaiting() {
    all().stream().filter(component -> component.state == SATISFIED).forEach(this::instantiate);
    List<ComponentConfigurationDTO> unready = new ArrayList<>(all());
    requireNoFailure();
    unready.removeIf(
        component ->
            component.state != UNSATISFIED_REFERENCE
                && !(component.state == SATISFIED && component.description.immediate));
    List<String> waiting = unready.stream().map(component -> component.description.name).toList();

    Set<String> coming = new HashSet<>(Set.of(Condition.class.getName()));
    for (int before = -1; before != unready.size(); ) {
      before = unready.size();
      for (ComponentConfigurationDTO component : List.copyOf(unready)) {
        if (coming.containsAll(missingServices(component))) {
          coming.addAll(List.of(component.description.serviceInterfaces));
          unready.remove(component);
        }
      }
    }
    if (!unready.isEmpty()) {
      throw stuck(unready, coming);
    }
    return waiting;
  }

  /** Blames a component at the root of the trouble; if there is none, they wait for each other. */
  private GatehouseException stuck(List<ComponentConfigurationDTO> components, Set<String> coming) {
    Set<String> declared = new HashSet<>(coming);
    components.forEach(
        component -> declared.addAll(List.of(component.description.serviceInterfaces)));
    for (ComponentConfigurationDTO component : components) {
      for (String service : missingServices(component)) {
        if (!declared.contains(service)) {
          return StartFailures.ofComponent(
              component.description,
              "it needs the service " + service + ", which no bundle provides");
        }
      }
    }
    return StartFailures.ofComponent(
        components.get(0).description,
        "these components wait for each other: "
            + components.stream().map(component -> component.description.name).toList());
  }

  private List<String> missingServices(ComponentConfigurationDTO component) {
    Set<String> names =
        Stream.of(component.unsatisfiedReferences)
            .map(reference -> reference.name)
            .collect(Collectors.toSet());
    return Stream.of(component.description.references)
        .filter(reference -> names.contains(reference.name) && !isRegistered(reference))
        .map(reference -> reference.interfaceName)
        .toList();
  }

  /** Another thread may have registered a service that the component has not yet been told of. */
  private boolean isRegistered(ReferenceDTO reference) {
    try {
      return context.getAllServiceReferences(reference.interfaceName, reference.target) != null;
    } catch (InvalidSyntaxException e) {
      return false;
    }
  }

  /** A service made anew for each pack is left to its first pack. */
  private void instantiate(ComponentConfigurationDTO component) {
    ComponentDescriptionDTO description = component.description;
    if (description.immediate
        || component.service == null
        || !Constants.SCOPE_SINGLETON.equals(description.scope)) {
      return;
    }
    for (ServiceReference<?> service :
        context.getBundle(description.bundle.id).getRegisteredServices()) {
      if (service.getProperty(Constants.SERVICE_ID).equals(component.service.id)
          && context.getService(service) == null) {
        requireNoFailure();
        throw StartFailures.ofComponent(description, "its service cannot be created");
      }
    }
  }

  private List<ComponentConfigurationDTO> all() {
    ServiceReference<ServiceComponentRuntime> reference =
        context.getServiceReference(ServiceComponentRuntime.class);
    if (reference == null) {
      return List.of();
    }
    ServiceComponentRuntime runtime = context.getService(reference);
    return runtime.getComponentDescriptionDTOs(bundles.toArray(Bundle[]::new)).stream()
        .flatMap(description -> runtime.getComponentConfigurationDTOs(description).stream())
        .toList();
  }
}
