package dev.gatehouse.excel.internal.table;

import static dev.gatehouse.excel.internal.table.Column.Need.EXTRA;
import static dev.gatehouse.excel.internal.table.Column.Need.OPTIONAL;
import static dev.gatehouse.excel.internal.table.Column.Need.REQUIRED;
import static dev.gatehouse.excel.internal.table.Column.Type.FLAG;
import static dev.gatehouse.excel.internal.table.Column.Type.KEY;
import static dev.gatehouse.excel.internal.table.Column.Type.LIST;
import static dev.gatehouse.excel.internal.table.Column.Type.LONG_TEXT;
import static dev.gatehouse.excel.internal.table.Column.Type.PASSWORD;
import static dev.gatehouse.excel.internal.table.Column.Type.TEXT;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.imports.WorkbookLanguage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sheets of the workbook and their columns. The first column of each is its id. */
public enum WorkbookTable {
  USERS(
      "用户",
      "Users",
      "user",
      column("id", KEY, REQUIRED, "用户ID", "User ID", "id"),
      column("name", KEY, REQUIRED, "用户名称", "User Name", "name,loginname,用户名,登录名,名称"),
      column("alias", TEXT, OPTIONAL, "用户别名", "User Alias", "alias,displayname,别名"),
      column("password", PASSWORD, OPTIONAL, "用户密码", "Password", "userpassword,密码"),
      column("description", TEXT, OPTIONAL, "用户描述", "User Description", "description,描述"),
      column("enabled", FLAG, OPTIONAL, "是否启用", "Enabled", "isenabled,启用"),
      column(
          "groupIds",
          LIST,
          OPTIONAL,
          "用户所属组ID",
          "Group IDs",
          "groups,groupid,usergroups,usergroupid,usergroupids,用户所属组,所属组id"),
      column(
          "roleIds",
          LIST,
          OPTIONAL,
          "用户角色",
          "Role IDs",
          "roles,roleid,userroles,userroleids,用户角色id"),
      column("extended", LONG_TEXT, EXTRA, "扩展属性", "Extended", "用户扩展属性")),
  GROUPS(
      "组",
      "Groups",
      "group,usergroups,用户组",
      column("id", KEY, REQUIRED, "组ID", "Group ID", "id,用户组id"),
      column("name", KEY, REQUIRED, "组名称", "Group Name", "name,用户组名称,组名,名称"),
      column("alias", TEXT, OPTIONAL, "组别名", "Group Alias", "alias,用户组别名,别名"),
      column("description", TEXT, OPTIONAL, "组描述", "Group Description", "description,用户组描述,描述"),
      column(
          "code",
          KEY,
          OPTIONAL,
          "机构编号",
          "Organisation Code",
          "organizationcode,orgcode,orgid,code"),
      column("parentId", KEY, OPTIONAL, "父组ID", "Parent Group ID", "parentid,parentgroup,parent"),
      column("roles", LIST, EXTRA, "组角色", "Group Roles", "roles,roleids")),
  ROLES(
      "角色",
      "Roles",
      "role",
      column("id", KEY, REQUIRED, "角色ID", "Role ID", "id"),
      column("name", KEY, REQUIRED, "角色名称", "Role Name", "name,角色名,名称"),
      column("alias", TEXT, OPTIONAL, "角色别名", "Role Alias", "alias,别名"),
      column("description", TEXT, OPTIONAL, "角色描述", "Role Description", "description,描述"),
      column(
          "groupId",
          KEY,
          OPTIONAL,
          "角色所属组ID",
          "Owning Group ID",
          "groupid,group,rolegroupid,ownergroupid,角色所属组,所属组id"),
      column("systemId", KEY, EXTRA, "所属应用", "Application", "systemid"),
      column("functionIds", LIST, EXTRA, "角色功能", "Function IDs", "functions")),
  FUNCTIONS(
      "功能",
      "Functions",
      "function",
      column("id", KEY, REQUIRED, "功能ID", "Function ID", "id"),
      column("name", KEY, REQUIRED, "功能名称", "Function Name", "name,名称"),
      column("alias", TEXT, OPTIONAL, "功能别名", "Function Alias", "alias,别名"),
      column("description", TEXT, OPTIONAL, "功能描述", "Function Description", "description,描述"),
      column("systemId", KEY, OPTIONAL, "所属应用", "Application", "systemid"),
      column("parentId", KEY, OPTIONAL, "父功能ID", "Parent Function ID", "parentid,parent"));

  private final String zh;
  private final String en;
  private final Set<String> names;
  private final List<Column> columns;
  private final Map<String, Column> byOwnHeader = new HashMap<>();
  private final Map<String, Column> bySynonym = new HashMap<>();

  WorkbookTable(String zh, String en, String otherNames, Column... columns) {
    this.zh = zh;
    this.en = en;
    this.names = Set.of((zh + "," + LabelMatcher.fold(en) + "," + otherNames).split(","));
    this.columns = List.of(columns);
    for (Column column : columns) {
      byOwnHeader.put(LabelMatcher.fold(column.zh()), column);
      byOwnHeader.put(LabelMatcher.fold(column.en()), column);
      column.synonyms().forEach(synonym -> bySynonym.put(synonym, column));
    }
  }

  private static Column column(
      String field, Column.Type type, Column.Need need, String zh, String en, String synonyms) {
    return new Column(field, type, need, zh, en, List.of(synonyms.split(",")));
  }

  public static WorkbookTable of(EntryKind kind) {
    return switch (kind) {
      case USER -> USERS;
      case GROUP -> GROUPS;
      case ROLE -> ROLES;
    };
  }

  static @Nullable WorkbookTable named(String sheetName) {
    for (String reading : LabelMatcher.readings(sheetName)) {
      for (WorkbookTable table : values()) {
        if (table.names.contains(reading)) {
          return table;
        }
      }
    }
    return null;
  }

  public String sheetName(WorkbookLanguage language) {
    return language == WorkbookLanguage.ZH ? zh : en;
  }

  public List<Column> columns() {
    return columns;
  }

  @Nullable Column column(String foldedHeader) {
    Column own = byOwnHeader.get(foldedHeader);
    return own != null ? own : bySynonym.get(foldedHeader);
  }

  /** Whether the header is one that we write, which says more about the table than a synonym. */
  boolean writes(String foldedHeader) {
    return byOwnHeader.containsKey(foldedHeader);
  }
}
