package dev.gatehouse.catalog.internal.tree;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.catalog.internal.decision.Grantees;
import dev.gatehouse.store.Directory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rules for what is stored about a resource. */
final class ResourceFieldRules {
  static final int MAX_LENGTH = 255;
  static final int MAX_GRANTS = 1000;

  /** What programs that must always send an id put there for everyone. */
  private static final Set<String> EVERYONE_IDS = Set.of("", "*", "everyone");

  private ResourceFieldRules() {}

  static String text(String field, String value) {
    if (value.isBlank()) {
      throw invalid(field, "must not be empty.");
    }
    int length = value.length();
    if (length > MAX_LENGTH) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG,
          field,
          "%s has %d characters; the most is %d.".formatted(field, length, MAX_LENGTH));
    }
    if (value
        .codePoints()
        .anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
      throw invalid(field, "must not hold control characters or half of a surrogate pair.");
    }
    return value;
  }

  static String id(String value) {
    text("id", value);
    // Some databases ignore trailing spaces when they compare, and URLs give dots a meaning.
    if (!value.equals(value.strip()) || value.equals(".") || value.equals("..")) {
      throw invalid("id", "must not start or end with a space, nor be \".\" or \"..\".");
    }
    return value;
  }

  /** The id of a stored user, role or group. */
  static String holder(Directory directory, Grantee kind, @Nullable String id, String field) {
    String noun = kind.name().toLowerCase(Locale.ROOT);
    if (id == null || id.isEmpty()) {
      throw invalid(field, "is required: it names the " + noun + ".");
    }
    if (Grantees.nameOf(directory, kind, id) == null) {
      throw GatehouseException.forField(
          ErrorCode.NOT_FOUND,
          field,
          "There is no " + noun + " with the id \"" + text(field, id) + "\".");
    }
    return id;
  }

  /**
   * The grants as they are stored: one for each holder, the strongest.
   *
   * @param stored those that may stay although SQL has removed their holder, who may yet return
   */
  static List<Grant> grants(
      Directory directory, List<Grant> given, List<Grant> stored, String field) {
    if (given.size() > MAX_GRANTS) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LARGE,
          "grants",
          "A resource has at most %d grants, not %d. Grant to a role or a group instead."
              .formatted(MAX_GRANTS, given.size()));
    }
    record Holder(Grantee to, @Nullable String id, boolean descend) {}
    Map<Holder, Grant> kept = new LinkedHashMap<>();
    for (int i = 0; i < given.size(); i++) {
      Grant grant =
          stored.contains(given.get(i))
              ? given.get(i)
              : normal(directory, given.get(i), field + "[" + i + "].id");
      kept.merge(
          new Holder(grant.to(), grant.id(), grant.descend()),
          grant,
          (first, second) -> first.permission().includes(second.permission()) ? first : second);
    }
    return List.copyOf(kept.values());
  }

  private static Grant normal(Directory directory, Grant grant, String field) {
    String id = grant.id();
    if (grant.to() != Grantee.EVERYONE) {
      boolean descend = grant.to() == Grantee.GROUP && grant.descend();
      return new Grant(
          grant.to(), holder(directory, grant.to(), id, field), grant.permission(), descend);
    }
    if (id != null && !EVERYONE_IDS.contains(id.toLowerCase(Locale.ROOT))) {
      throw invalid(field, "must be left out in a grant to EVERYONE. Did you mean GROUP or ROLE?");
    }
    return Grant.toEveryone(grant.permission());
  }

  private static GatehouseException invalid(String field, String problem) {
    return GatehouseException.forField(ErrorCode.INVALID, field, field + " " + problem);
  }
}
