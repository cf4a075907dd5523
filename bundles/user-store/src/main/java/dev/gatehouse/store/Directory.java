package dev.gatehouse.store;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Users, groups, roles and functions at one moment. Entries may name ids that do not exist, since
 * outside writers load tables in any order. Collections are in no particular order unless stated.
 */
@ProviderType
public interface Directory {
  @Nullable Account account(String id);

  @Nullable Principal principal(String userId);

  @Nullable Group group(String id);

  @Nullable Role role(String id);

  @Nullable FunctionNode function(String id);

  Collection<Account> accounts();

  /** A page of users. Its cost does not grow with the directory, unless it has a text or filter. */
  FoundUsers find(UserSearch search);

  Collection<Group> groups();

  Collection<Role> roles();

  Collection<FunctionNode> functions();

  /**
   * The ids with this name, regardless of letter case: more than one only through outside writes.
   */
  Set<String> idsNamed(EntryKind kind, String name);

  Set<String> childGroupIds(String groupId);

  /** The groups above this one, nearest first; empty for a group in or below a cycle. */
  List<String> ancestorIds(String groupId);

  /** The users assigned to the group itself. */
  Set<String> memberIds(String groupId);

  /** The users the role is assigned to directly. */
  Set<String> userIdsWithRole(String roleId);

  /** The groups the role is assigned to. */
  Set<String> groupIdsWithRole(String roleId);

  /** Every way in which the user holds each effective role. */
  List<RoleSource> roleSources(String userId);

  @Nullable Origin origin(EntryKind kind, String id);

  @Nullable Origin origin(EntryKind kind, String source, String externalId);

  /** All with this external id, sorted by id. A source that pushes may give it to several. */
  List<Origin> origins(EntryKind kind, String source, String externalId);

  Collection<Origin> origins();
}
