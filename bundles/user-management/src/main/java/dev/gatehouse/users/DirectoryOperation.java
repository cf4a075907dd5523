package dev.gatehouse.users;

import dev.gatehouse.api.directory.BuiltInFunction;

/**
 * The changes to the directory, each with the function it needs and its action in the audit log.
 * Routes and the services that packs call both take the function from here.
 */
public enum DirectoryOperation {
  CREATE_USER(BuiltInFunction.USERS_MANAGE, "user.create"),
  UPDATE_USER(BuiltInFunction.USERS_MANAGE, "user.update"),
  DELETE_USER(BuiltInFunction.USERS_MANAGE, "user.delete"),
  CREATE_GROUP(BuiltInFunction.GROUPS_MANAGE, "group.create"),
  UPDATE_GROUP(BuiltInFunction.GROUPS_MANAGE, "group.update"),
  DELETE_GROUP(BuiltInFunction.GROUPS_MANAGE, "group.delete"),
  CHANGE_GROUP_USERS(BuiltInFunction.GROUPS_MANAGE, "group.users"),
  CREATE_ROLE(BuiltInFunction.ROLES_MANAGE, "role.create"),
  UPDATE_ROLE(BuiltInFunction.ROLES_MANAGE, "role.update"),
  DELETE_ROLE(BuiltInFunction.ROLES_MANAGE, "role.delete"),
  CHANGE_ROLE_GROUPS(BuiltInFunction.ROLES_MANAGE, "role.groups"),
  CHANGE_ROLE_USERS(BuiltInFunction.ROLES_MANAGE, "role.users"),
  CREATE_FUNCTION(BuiltInFunction.FUNCTIONS_MANAGE, "function.create"),
  UPDATE_FUNCTION(BuiltInFunction.FUNCTIONS_MANAGE, "function.update"),
  DELETE_FUNCTION(BuiltInFunction.FUNCTIONS_MANAGE, "function.delete");

  /** What it takes to read the directory, apart from one's own entry. */
  public static final BuiltInFunction READ = BuiltInFunction.DIRECTORY_READ;

  private final BuiltInFunction function;
  private final String auditAction;

  DirectoryOperation(BuiltInFunction function, String auditAction) {
    this.function = function;
    this.auditAction = auditAction;
  }

  public BuiltInFunction function() {
    return function;
  }

  public String auditAction() {
    return auditAction;
  }
}
