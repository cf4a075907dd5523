package dev.gatehouse.store.internal.history;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Sha256;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An entry at one moment, with each field as a list of texts, so that all kinds are stored,
 * compared and described alike. It holds a fingerprint in place of a password.
 *
 * @param values in the order of {@link #fieldNames}, which is stored: add new fields at the end
 */
record EntryState(EntryKey key, List<List<String>> values) {
  /** Past this, only a fingerprint of a user's extended field is kept. */
  private static final int LONGEST_EXTENDED = 65_536;

  private static final Map<Topic, List<String>> FIELDS =
      Map.of(
          Topic.USER,
          List.of(
              "name",
              "alias",
              "description",
              "password",
              "enabled",
              "extended",
              "groupIds",
              "roleIds"),
          Topic.GROUP,
          List.of("name", "alias", "description", "code", "parentId", "roles"),
          Topic.ROLE,
          List.of("name", "alias", "description", "groupId", "systemId", "functionIds"),
          Topic.FUNCTION,
          List.of("name", "alias", "description", "parentId", "systemId"),
          Topic.RESOURCE,
          List.of("name", "type", "parentId", "ownerId", "inherits", "grants"));

  /** The entry in this snapshot, or null if it has none. */
  static @Nullable EntryState of(Snapshot snapshot, EntryKey key) {
    Directory directory = snapshot.directory();
    String id = key.id();
    Optional<List<List<String>>> values =
        switch (key.topic()) {
          case USER -> Optional.ofNullable(directory.account(id)).map(EntryState::valuesOf);
          case GROUP -> Optional.ofNullable(directory.group(id)).map(EntryState::valuesOf);
          case ROLE -> Optional.ofNullable(directory.role(id)).map(EntryState::valuesOf);
          case FUNCTION -> Optional.ofNullable(directory.function(id)).map(EntryState::valuesOf);
          default -> Optional.ofNullable(snapshot.resources().node(id)).map(EntryState::valuesOf);
        };
    return values.map(found -> new EntryState(key, found)).orElse(null);
  }

  static EntryState parse(String line) {
    List<List<String>> fields = FieldLines.read(line);
    return new EntryState(key(fields), fields.subList(1, fields.size()));
  }

  /** Whose line this is, without reading the rest of it. */
  static EntryKey keyOf(String line) {
    return key(FieldLines.read(line.substring(0, line.indexOf('\t') + 1)));
  }

  String line() {
    List<List<String>> fields = new ArrayList<>(values.size() + 1);
    fields.add(List.of(key.topic().name(), key.id()));
    fields.addAll(values);
    return FieldLines.write(fields);
  }

  List<String> fieldNames() {
    return Objects.requireNonNull(FIELDS.get(key.topic()));
  }

  /** A field's texts; none for a field that this kind lacks. */
  List<String> list(String field) {
    int at = fieldNames().indexOf(field);
    return at < 0 || at >= values.size() ? List.of() : values.get(at);
  }

  @Nullable String text(String field) {
    List<String> texts = list(field);
    return texts.size() == 1 ? texts.get(0) : null;
  }

  EntryState without(String field) {
    int at = fieldNames().indexOf(field);
    if (at < 0) {
      return this;
    }
    List<List<String>> rest = new ArrayList<>(values);
    rest.set(at, List.of());
    return new EntryState(key, rest);
  }

  String name() {
    return Objects.requireNonNullElse(text("name"), "");
  }

  /** A group's roles. */
  List<RoleForGroup> roles() {
    return list("roles").stream()
        .map(link -> new RoleForGroup(link.substring(1), link.charAt(0) == '1'))
        .toList();
  }

  /** A resource's own grants. */
  List<Grant> grants() {
    return list("grants").stream().map(EntryState::grant).toList();
  }

  private static EntryKey key(List<List<String>> fields) {
    return new EntryKey(Topic.valueOf(fields.get(0).get(0)), fields.get(0).get(1));
  }

  private static List<List<String>> valuesOf(Account account) {
    User user = account.user();
    String extended = user.extended();
    return List.of(
        one(user.name()),
        one(user.alias()),
        one(user.description()),
        one(account.password() == null ? null : fingerprint(account.password())),
        one(user.enabled()),
        extended != null && extended.length() > LONGEST_EXTENDED
            ? List.of("", fingerprint(extended))
            : one(extended),
        user.groupIds(),
        user.roleIds());
  }

  private static List<List<String>> valuesOf(Group group) {
    return List.of(
        one(group.name()),
        one(group.alias()),
        one(group.description()),
        one(group.code()),
        one(group.parentId()),
        group.roles().stream().map(link -> TextRow.flag(link.descend()) + link.roleId()).toList());
  }

  private static List<List<String>> valuesOf(Role role) {
    return List.of(
        one(role.name()),
        one(role.alias()),
        one(role.description()),
        one(role.groupId()),
        one(role.systemId()),
        role.functionIds());
  }

  private static List<List<String>> valuesOf(FunctionNode function) {
    return List.of(
        one(function.name()),
        one(function.alias()),
        one(function.description()),
        one(function.parentId()),
        one(function.systemId()));
  }

  private static List<List<String>> valuesOf(ResourceNode node) {
    return List.of(
        one(node.name()),
        one(node.type()),
        one(node.parentId()),
        one(node.ownerId()),
        one(node.inherits()),
        node.grants().stream().map(EntryState::word).toList());
  }

  private static String word(Grant grant) {
    return (grant.permission() + " " + grant.to() + " " + TextRow.flag(grant.descend()))
        + (grant.id() == null ? "" : " " + grant.id());
  }

  private static Grant grant(String word) {
    String[] parts = word.split(" ", 4);
    return new Grant(
        Grantee.valueOf(parts[1]),
        parts.length > 3 ? parts[3] : null,
        Permission.valueOf(parts[0]),
        parts[2].equals("1"));
  }

  /** Oracle stores an empty text as null, so the two must not count as a difference. */
  private static List<String> one(@Nullable Object value) {
    return value == null || value.equals("") ? List.of() : List.of(value.toString());
  }

  /** It tells no more than the column that it was made from, and is replaced with that column. */
  private static String fingerprint(String value) {
    return HexFormat.of().formatHex(Sha256.of(value), 0, 6);
  }
}
