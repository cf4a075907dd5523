package dev.gatehouse.testkit;

import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.directory.Attributes;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A user to ask about: {@code TestSubject.named("analyst").withRoles("viewers")}. Immutable. */
public final class TestSubject implements Subject {
  private static final String ROOT_GROUP = "DEPARTMENT";

  private final String id;
  private final String name;
  private final Set<String> groupIds;
  private final Set<String> enclosingGroupIds;
  private final Set<String> roleIds;
  private final Attributes attributes;

  private TestSubject(
      String id,
      String name,
      Set<String> groupIds,
      Set<String> enclosingGroupIds,
      Set<String> roleIds,
      Attributes attributes) {
    this.id = id;
    this.name = name;
    this.groupIds = groupIds;
    this.enclosingGroupIds = enclosingGroupIds;
    this.roleIds = roleIds;
    this.attributes = attributes;
  }

  /** A user whose id is the name, in no group and with no role. */
  public static TestSubject named(String name) {
    return new TestSubject(name, name, Set.of(), Set.of(), Set.of(), Attributes.NONE);
  }

  public TestSubject withId(String id) {
    return new TestSubject(id, name, groupIds, enclosingGroupIds, roleIds, attributes);
  }

  /** Adds effective roles. */
  public TestSubject withRoles(String... ids) {
    return new TestSubject(id, name, groupIds, enclosingGroupIds, plus(roleIds, ids), attributes);
  }

  /** Adds a membership, in a group that lies below the given ones and the root group. */
  public TestSubject withGroup(String groupId, String... ancestorIds) {
    return new TestSubject(
        id,
        name,
        plus(groupIds, groupId),
        plus(plus(enclosingGroupIds, groupId, ROOT_GROUP), ancestorIds),
        roleIds,
        attributes);
  }

  /** Sets an attribute: a text, or with several values a list. */
  public TestSubject withAttribute(String attribute, String... values) {
    return new TestSubject(
        id,
        name,
        groupIds,
        enclosingGroupIds,
        roleIds,
        values.length == 1
            ? attributes.with(attribute, values[0])
            : attributes.with(attribute, List.of(values)));
  }

  private static Set<String> plus(Set<String> ids, String... more) {
    return Stream.concat(ids.stream(), Stream.of(more)).collect(Collectors.toUnmodifiableSet());
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Set<String> groupIds() {
    return groupIds;
  }

  @Override
  public Set<String> enclosingGroupIds() {
    return enclosingGroupIds;
  }

  @Override
  public Set<String> roleIds() {
    return roleIds;
  }

  @Override
  public Attributes attributes() {
    return attributes;
  }

  @Override
  public String toString() {
    return name;
  }
}
