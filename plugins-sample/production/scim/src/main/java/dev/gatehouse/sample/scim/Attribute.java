package dev.gatehouse.sample.scim;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An attribute's definition (RFC 7643, section 7). The same value checks requests and answers
 * {@code /Schemas}, so the two cannot differ. A whole schema is a complex attribute named by its
 * URN.
 *
 * @param references what a reference may point to
 */
record Attribute(
    String name,
    Type type,
    String description,
    Set<Trait> traits,
    List<Attribute> children,
    List<String> references) {
  /** {@code ANY} is for the extensions that have no definition here, and takes any JSON. */
  enum Type {
    STRING,
    BOOLEAN,
    DATE_TIME,
    REFERENCE,
    BINARY,
    COMPLEX,
    ANY
  }

  /** How an attribute differs from the defaults. */
  enum Trait {
    MULTI_VALUED,
    REQUIRED,
    CASE_EXACT,
    UNIQUE,
    READ_ONLY,
    IMMUTABLE,
    WRITE_ONLY
  }

  static Attribute of(String name, Type type, String description) {
    return new Attribute(name, type, description, Set.of(), List.of(), List.of());
  }

  static Attribute text(String name, String description) {
    return of(name, Type.STRING, description);
  }

  static Attribute reference(String name, String target, String description) {
    return new Attribute(
        name, Type.REFERENCE, description, Set.of(Trait.CASE_EXACT), List.of(), List.of(target));
  }

  static Attribute complex(String name, String description, Attribute... children) {
    return new Attribute(name, Type.COMPLEX, description, Set.of(), List.of(children), List.of());
  }

  static Attribute undefined(String name) {
    return of(name, Type.ANY, "");
  }

  Attribute with(Trait... more) {
    Set<Trait> all =
        Stream.concat(traits.stream(), Stream.of(more)).collect(Collectors.toUnmodifiableSet());
    return new Attribute(name, type, description, all, children, references);
  }

  /** This with a trait that also holds for its sub-attributes. */
  Attribute withAll(Trait trait) {
    List<Attribute> below = children.stream().map(child -> child.with(trait)).toList();
    return new Attribute(name, type, description, traits, below, references).with(trait);
  }

  boolean is(Trait trait) {
    return traits.contains(trait);
  }

  @Nullable Attribute child(String childName) {
    if (type == Type.ANY) {
      return undefined(childName);
    }
    return children.stream()
        .filter(child -> child.name.equalsIgnoreCase(childName))
        .findFirst()
        .orElse(null);
  }
}
