package dev.gatehouse.store.internal.rows;

import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables that memory mirrors, with the columns we use. The first column is the id of the entry
 * that the row belongs to. In a table of links, the second is the id of the entry it points to.
 */
public enum MirroredTable {
  GROUP(
      "t_group",
      Topic.GROUP,
      null,
      "c_groupid c_pgroupid c_groupname c_groupalias c_groupdesc c_orgid"),
  ROLE("t_role", Topic.ROLE, null, "c_roleid c_rolename c_rolealias c_roledesc c_groupid c_sysid"),
  FUNCTION(
      "t_funclist",
      Topic.FUNCTION,
      null,
      "c_funcid c_pfuncid c_funcname c_funcalias c_funcdesc c_sysid c_isbuiltin"),
  USER(
      "t_user",
      Topic.USER,
      null,
      "c_userid c_username c_useralias c_userdesc c_isenabled c_extended c_userpwd"),
  GROUP_ROLE("t_group_role", Topic.GROUP, Topic.ROLE, "c_groupid c_roleid c_isdescend"),
  ROLE_FUNCTION("t_role_func", Topic.ROLE, Topic.FUNCTION, "c_roleid c_funcid"),
  USER_GROUP("t_group_user", Topic.USER, Topic.GROUP, "c_userid c_groupid c_isdefault"),
  USER_ROLE("t_user_role", Topic.USER, Topic.ROLE, "c_userid c_roleid"),
  GROUP_ORIGIN("gh_group_origin", Topic.GROUP_ORIGIN, null, MirroredTable.ORIGIN_COLUMNS),
  ROLE_ORIGIN("gh_role_origin", Topic.ROLE_ORIGIN, null, MirroredTable.ORIGIN_COLUMNS),
  USER_ORIGIN("gh_user_origin", Topic.USER_ORIGIN, null, MirroredTable.ORIGIN_COLUMNS),
  RESOURCE(
      "gh_resource", Topic.RESOURCE, null, "c_id c_parentid c_name c_type c_ownerid c_inherits"),
  GRANT(
      "gh_grant",
      Topic.RESOURCE,
      null,
      "c_resourceid c_position c_grantee c_granteeid c_permission c_isdescend");

  /** The eight tables that outside jobs may write to. */
  public static final List<MirroredTable> DIRECTORY = List.copyOf(EnumSet.range(GROUP, USER_ROLE));

  /** The four of those that link two entries. */
  public static final List<MirroredTable> LINKS = List.copyOf(EnumSet.range(GROUP_ROLE, USER_ROLE));

  private static final String ORIGIN_COLUMNS = "c_id c_source c_externalid c_issuspended c_data";
  private static final Set<String> INTEGERS =
      Set.of("c_isdescend", "c_isdefault", "c_issuspended", "c_inherits", "c_position");
  private static final Set<String> LONG_TEXTS = Set.of("c_extended", "c_externalid", "c_data");

  private final String sqlName;
  private final Topic topic;
  private final @Nullable Topic target;
  private final List<String> columns;

  MirroredTable(String sqlName, Topic topic, @Nullable Topic target, String columns) {
    this.sqlName = sqlName;
    this.topic = topic;
    this.target = target;
    this.columns = List.of(columns.split(" "));
  }

  /** The table that holds one row for each entry of the topic. */
  public static MirroredTable of(Topic topic) {
    return valueOf(topic.name());
  }

  public String sqlName() {
    return sqlName;
  }

  /** The kind of entry that a row belongs to. */
  public Topic topic() {
    return topic;
  }

  /** For one of the {@link #LINKS}: the kind of entry that a row points to. */
  public Topic target() {
    return Objects.requireNonNull(target);
  }

  public String key() {
    return columns.get(0);
  }

  public List<String> columns() {
    return columns;
  }

  /** For the table of a user, group or role: which of the {@link #columns} is its name. */
  public int nameColumn() {
    return this == GROUP ? 2 : 1;
  }

  /** Whether each row needs a {@code c_id}, which means nothing to us. */
  boolean hasRowId() {
    return this == GROUP_ROLE || this == USER_GROUP;
  }

  public List<String> insertedColumns() {
    return hasRowId() ? Stream.concat(columns.stream(), Stream.of("c_id")).toList() : columns;
  }

  /** A row's value as its column takes it. */
  @Nullable Object value(TextRow row, int index) {
    String column = columns.get(index);
    String value = row.get(index);
    if (INTEGERS.contains(column)) {
      return Integer.valueOf(value);
    }
    TextRules.require(
        column, value, LONG_TEXTS.contains(column) ? TextRules.LONG : TextRules.SHORT);
    return value;
  }
}
