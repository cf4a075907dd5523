package dev.gatehouse.sync.internal.ldap;

import com.unboundid.ldap.sdk.DN;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.host.Names;
import dev.gatehouse.ldap.DirectoryLayout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A directory's organisational units, as groups. */
final class UnitTree {
  private record Unit(String id, String name, String description) {}

  private final Map<DN, Unit> units = new LinkedHashMap<>();

  void add(DN dn, String id, String name, String description) {
    units.put(dn, new Unit(id, name, description));
  }

  /** The id of the nearest unit above an entry, or null if there is none. */
  @Nullable String above(DN dn) {
    for (DN parent = dn.getParent(); parent != null; parent = parent.getParent()) {
      Unit unit = units.get(parent);
      if (unit != null && !unit.id().isEmpty()) {
        return unit.id();
      }
    }
    return null;
  }

  /** Gives each unit with its DN, by which it is also named if its own name is not unique. */
  void forEach(List<String> groupNames, BiConsumer<GroupEntry, String> taker) {
    Map<String, Long> uses =
        Stream.concat(groupNames.stream(), units.values().stream().map(Unit::name))
            .collect(Collectors.groupingBy(Names::fold, Collectors.counting()));
    units.forEach(
        (dn, unit) -> {
          boolean shared = uses.getOrDefault(Names.fold(unit.name()), 0L) > 1;
          String parent = above(dn);
          taker.accept(
              new GroupEntry(
                  0,
                  unit.id(),
                  shared ? DirectoryLayout.display(dn.toString()) : unit.name(),
                  unit.name(),
                  unit.description(),
                  null,
                  parent == null ? "" : parent,
                  null),
              dn.toString());
        });
  }
}
