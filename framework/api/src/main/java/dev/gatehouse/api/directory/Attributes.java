package dev.gatehouse.api.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.JsonMembers.Member;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Named facts about a user, each a text or a list of texts. They are the top-level members of the
 * JSON object in {@link User#extended()}. Names are case-sensitive. Immutable.
 *
 * <p>Given in a change, they are merged into the stored ones: {@code Attributes.NONE.with("email",
 * "ann@example.com").without("phone")} sets one, removes one and keeps all others.
 */
public final class Attributes {
  public static final Attributes NONE = new Attributes(Map.of());

  private static final int MAX_NAME_LENGTH = 255;

  private final Map<String, @Nullable Object> values;

  private Attributes(Map<String, @Nullable Object> values) {
    this.values = Collections.unmodifiableMap(values);
  }

  /**
   * The attributes in a map such as a JSON library gives.
   *
   * @param values each a {@code String}, a {@code List} of them, or null to remove the attribute
   * @throws GatehouseException {@code INVALID} for any other value, or for a name that is not 1 to
   *     255 printable characters
   */
  public static Attributes of(Map<String, ? extends @Nullable Object> values) {
    Map<String, @Nullable Object> checked = new LinkedHashMap<>();
    values.forEach((name, value) -> checked.put(name, checked(name, value)));
    return new Attributes(checked);
  }

  /**
   * The attributes in a user's extended text; none unless it is a JSON object. A number, {@code
   * true} and {@code false} read as their text. A member that is null, an object, or a list with
   * anything else in it is no attribute.
   */
  public static Attributes in(@Nullable String extended) {
    List<Member> members = members(extended);
    if (members == null || members.isEmpty()) {
      return NONE;
    }
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    members.forEach(member -> values.put(member.name(), member.value()));
    values.values().removeIf(value -> value == null);
    return new Attributes(values);
  }

  /** The attribute's text or the first of its list, or null if there is none. */
  public @Nullable String first(String name) {
    Object value = values.get(name);
    if (value instanceof List<?> items) {
      return items.isEmpty() ? null : (String) items.get(0);
    }
    return (String) value;
  }

  /** All texts of the attribute; empty if there is none. */
  public List<String> all(String name) {
    Object value = values.get(name);
    if (value instanceof List<?> items) {
      return items.stream().map(String.class::cast).toList();
    }
    return value == null ? List.of() : List.of((String) value);
  }

  /** The inverse of {@link #of}, in order. */
  public Map<String, @Nullable Object> asMap() {
    return values;
  }

  public Attributes with(String name, String value) {
    return plus(name, value);
  }

  public Attributes with(String name, List<String> values) {
    return plus(name, values);
  }

  /** These without the attribute. In a change, that removes the stored one. */
  public Attributes without(String name) {
    return plus(name, null);
  }

  /**
   * The extended text after this change. Other members stay as they were written, and a change that
   * changes nothing returns the text itself.
   *
   * @throws GatehouseException {@code CONFLICT} if an attribute is to be set, and the text is
   *     neither blank nor a JSON object
   */
  public @Nullable String mergeInto(@Nullable String extended) {
    List<Member> stored = members(extended);
    if (stored == null) {
      if (values.values().stream().allMatch(value -> value == null)) {
        return extended;
      }
      throw GatehouseException.forField(
          ErrorCode.CONFLICT,
          "attributes",
          "attributes cannot be set, as they are kept in extended, and this user's extended holds"
              + " text that is no JSON object. Clear it, or make it a JSON object");
    }
    Map<String, Member> byName = new LinkedHashMap<>();
    stored.forEach(member -> byName.put(member.name(), member));
    List<Member> before = new ArrayList<>(byName.values());
    values.forEach(
        (name, value) -> {
          Member old = byName.get(name);
          if (value == null) {
            byName.remove(name);
          } else if (old == null || !value.equals(old.value())) {
            byName.put(name, Member.of(name, value));
          }
        });
    List<Member> after = new ArrayList<>(byName.values());
    if (after.equals(before)) {
      return extended;
    }
    return after.isEmpty() ? null : JsonMembers.write(after);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Attributes attributes && values.equals(attributes.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  /** Leaves the values out, which may be private. */
  @Override
  public String toString() {
    return "Attributes" + values.keySet();
  }

  private Attributes plus(String name, @Nullable Object value) {
    Map<String, @Nullable Object> more = new LinkedHashMap<>(values);
    more.put(name, checked(name, value));
    return new Attributes(more);
  }

  private static @Nullable List<Member> members(@Nullable String extended) {
    return extended == null || extended.isBlank() ? List.of() : JsonMembers.read(extended);
  }

  private static @Nullable Object checked(String name, @Nullable Object value) {
    if (value == null) {
      // SQL can write any name, and it must be possible to remove it.
      return null;
    }
    if (name.isBlank() || name.length() > MAX_NAME_LENGTH || !name.matches("[^\\p{Cc}\\p{Cs}]*")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "attributes",
          "attributes must have names of 1 to " + MAX_NAME_LENGTH + " printable characters");
    }
    if (value instanceof String) {
      return value;
    }
    if (value instanceof List<?> items && items.stream().allMatch(String.class::isInstance)) {
      return List.copyOf(items);
    }
    String field = "attributes." + name;
    throw GatehouseException.forField(
        ErrorCode.INVALID, field, field + " must be a text, a list of texts, or null to remove it");
  }
}
