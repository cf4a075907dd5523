package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.RoleSource;
import dev.gatehouse.store.internal.image.Organisation.GroupEntry;
import dev.gatehouse.store.internal.image.Organisation.RoleEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A user within one {@link Organisation}, reduced to the {@link GranteeKeys} they hold. */
sealed class EffectiveKeys implements Principal permits InterimKeys {
  private static final InheritedValues[] NO_CHAINS = {};

  /** Larger sets are derived anew, so that many users with many roles cannot fill the heap. */
  private static final int KEPT_SET_LIMIT = 32;

  final Organisation organisation;
  final long key;
  final User user;
  private final long[] keys;

  /** Long lists of keys, shared with the other members of a group instead of being copied. */
  private final InheritedValues[] shared;

  /** One bit for each of {@link #keys}: most grants are ruled out without reading the array. */
  private final long filter;

  private final boolean active;
  private final boolean admin;
  private @Nullable Set<String> roleIds;
  private @Nullable Attributes attributes;

  EffectiveKeys(User user, long key, Organisation organisation) {
    this.user = user;
    this.key = key;
    this.organisation = organisation;
    LongStream.Builder own = LongStream.builder().add(GranteeKeys.EVERYONE).add(key);
    for (String roleId : Organisation.ownRoleIds(user)) {
      RoleEntry role = organisation.roles.get(roleId);
      if (role != null) {
        own.add(role.key);
      }
    }
    List<InheritedValues> chains = new ArrayList<>();
    for (String groupId : user.groupIds()) {
      GroupEntry group = organisation.groups.get(groupId);
      if (group != null) {
        InheritedValues chain = organisation.heldByMembers(group);
        if (chain.rest() == null && chain.values().length <= InheritedValues.MERGE_LIMIT) {
          for (long value : chain.values()) {
            own.add(value);
          }
        } else {
          chains.add(chain);
        }
      }
    }
    keys = own.build().toArray();
    Arrays.sort(keys);
    shared = chains.toArray(NO_CHAINS);
    long bits = 0;
    for (long value : keys) {
      bits |= bit(value);
    }
    filter = chains.isEmpty() ? bits : -1;
    active = user.enabled() && anyRole(keys, shared);
    admin = hasRole(Role.ADMINS);
  }

  private static long bit(long key) {
    return 1L << ((key * 0x9E3779B97F4A7C15L) >>> 58);
  }

  private static boolean anyRole(long[] keys, InheritedValues[] shared) {
    for (InheritedValues chain : shared) {
      for (InheritedValues link = chain; link != null; link = link.rest()) {
        if (anyRole(link.values(), NO_CHAINS)) {
          return true;
        }
      }
    }
    for (long key : keys) {
      if (GranteeKeys.isRole(key)) {
        return true;
      }
    }
    return false;
  }

  boolean holds(long wanted) {
    if ((filter & bit(wanted)) == 0) {
      return false;
    }
    if (Arrays.binarySearch(keys, wanted) >= 0) {
      return true;
    }
    for (InheritedValues chain : shared) {
      if (chain.contains(wanted)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String id() {
    return user.id();
  }

  @Override
  public String name() {
    return user.name();
  }

  @Override
  public Set<String> groupIds() {
    Set<String> ids = new LinkedHashSet<>(user.groupIds());
    ids.removeIf(id -> organisation.groups.get(id) == null);
    return Collections.unmodifiableSet(ids);
  }

  @Override
  public Set<String> enclosingGroupIds() {
    Set<String> ids = new LinkedHashSet<>();
    for (String groupId : user.groupIds()) {
      organisation.lineage(groupId).forEach(group -> ids.add(group.id()));
    }
    return Collections.unmodifiableSet(ids);
  }

  @Override
  public Set<String> roleIds() {
    Set<String> ids = roleIds;
    if (ids == null) {
      ids = Set.copyOf(organisation.roleSources(user).stream().map(RoleSource::roleId).toList());
      if (ids.size() <= KEPT_SET_LIMIT) {
        roleIds = ids;
      }
    }
    return ids;
  }

  @Override
  public Attributes attributes() {
    Attributes known = attributes;
    if (known == null) {
      known = user.attributes();
      attributes = known;
    }
    return known;
  }

  @Override
  public boolean enabled() {
    return user.enabled();
  }

  @Override
  public boolean active() {
    return active;
  }

  @Override
  public boolean admin() {
    return admin;
  }

  @Override
  public final boolean hasRole(String roleId) {
    RoleEntry role = organisation.roles.get(roleId);
    return role != null && holds(role.key);
  }

  @Override
  public boolean inGroup(String groupId, boolean descend) {
    GroupEntry group = organisation.groups.get(groupId);
    return group != null && holds(descend ? GranteeKeys.subtree(group.key) : group.key);
  }

  @Override
  public boolean hasFunction(String functionId) {
    if (organisation.functions.get(functionId) == null) {
      return false;
    }
    for (String roleId : roleIds()) {
      RoleEntry role = organisation.roles.get(roleId);
      if (role != null && role.functionIds.contains(functionId)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return "Subject[" + user.id() + "]";
  }
}
