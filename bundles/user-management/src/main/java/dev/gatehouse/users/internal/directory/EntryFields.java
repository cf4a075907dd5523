package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.plan.Change.FieldChange;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.store.Account;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields of each kind of entry as text, for checking values and for showing what changes. */
public final class EntryFields {
  /** How a field is checked and shown. {@code OTHER} is a flag or a link. */
  enum Type {
    NAME,
    TEXT,
    LONG_TEXT,
    SECRET,
    OTHER
  }

  /** One field, under the name it has in an {@link Entry}. */
  public static final class Field<T> {
    private final String name;
    private final Type type;
    private final Function<T, @Nullable String> reader;

    private Field(String name, Type type, Function<T, @Nullable String> reader) {
      this.name = name;
      this.type = type;
      this.reader = reader;
    }

    String name() {
      return name;
    }

    Type type() {
      return type;
    }

    @Nullable String of(@Nullable T entry) {
      return entry == null ? null : reader.apply(entry);
    }

    private @Nullable String shown(@Nullable String value) {
      return type == Type.SECRET && value != null ? "********" : value;
    }
  }

  public static final List<Field<Account>> USER =
      List.of(
          new Field<>("name", Type.NAME, account -> account.user().name()),
          new Field<>("alias", Type.TEXT, account -> account.user().alias()),
          new Field<>("description", Type.TEXT, account -> account.user().description()),
          new Field<>("password", Type.SECRET, Account::password),
          new Field<>("enabled", Type.OTHER, account -> String.valueOf(account.user().enabled())),
          new Field<>("extended", Type.LONG_TEXT, account -> account.user().extended()),
          new Field<>("groupIds", Type.OTHER, account -> joined(account.user().groupIds())),
          new Field<>("roleIds", Type.OTHER, account -> joined(account.user().roleIds())));

  public static final List<Field<Group>> GROUP =
      List.of(
          new Field<>("name", Type.NAME, Group::name),
          new Field<>("alias", Type.TEXT, Group::alias),
          new Field<>("description", Type.TEXT, Group::description),
          new Field<>("code", Type.TEXT, Group::code),
          new Field<>("parentId", Type.OTHER, Group::parentId),
          new Field<>(
              "roles",
              Type.OTHER,
              group ->
                  joined(
                      group.roles().stream()
                          .map(link -> link.roleId() + (link.descend() ? " (descend)" : ""))
                          .toList())));

  public static final List<Field<Role>> ROLE =
      List.of(
          new Field<>("name", Type.NAME, Role::name),
          new Field<>("alias", Type.TEXT, Role::alias),
          new Field<>("description", Type.TEXT, Role::description),
          new Field<>("groupId", Type.OTHER, Role::groupId),
          new Field<>("systemId", Type.TEXT, Role::systemId),
          new Field<>("functionIds", Type.OTHER, role -> joined(role.functionIds())));

  static final List<Field<FunctionNode>> FUNCTION =
      List.of(
          new Field<>("name", Type.NAME, FunctionNode::name),
          new Field<>("alias", Type.TEXT, FunctionNode::alias),
          new Field<>("description", Type.TEXT, FunctionNode::description),
          new Field<>("parentId", Type.OTHER, FunctionNode::parentId),
          new Field<>("systemId", Type.TEXT, FunctionNode::systemId));

  private EntryFields() {}

  /** The fields that differ. A password shows that it changes, never its value. */
  public static <T> List<FieldChange> changed(List<Field<T>> fields, DraftEntries.Edit<T> edit) {
    List<FieldChange> changes = new ArrayList<>();
    for (Field<T> field : fields) {
      String before = field.of(edit.before());
      String after = field.of(edit.after());
      if (!Objects.equals(before, after)) {
        changes.add(new FieldChange(field.name(), field.shown(before), field.shown(after)));
      }
    }
    return changes;
  }

  private static @Nullable String joined(List<String> ids) {
    return ids.isEmpty() ? null : String.join(";", ids);
  }
}
