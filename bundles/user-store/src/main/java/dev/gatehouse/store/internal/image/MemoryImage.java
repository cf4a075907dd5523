package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.ResourceTree;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.image.Organisation.GroupEntry;
import dev.gatehouse.store.internal.image.Organisation.RoleEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The directory and the catalog in memory. Immutable; an edited image shares all that did not
 * change, so an edit costs much the same at any size. It takes any entries, however they are
 * linked.
 */
public final class MemoryImage implements Snapshot {
  private final DirectoryImage directory;
  private final TreeImage resources;
  private final @Nullable MemoryImage pending;

  private MemoryImage(
      DirectoryImage directory, TreeImage resources, @Nullable MemoryImage pending) {
    this.directory = directory;
    this.resources = resources;
    this.pending = pending;
  }

  /** An image without any entry, not even the built-in ones. */
  public static MemoryImage empty() {
    GranteeKeys keys = new GranteeKeys();
    return new MemoryImage(DirectoryImage.empty(keys), TreeImage.empty(keys), null);
  }

  /** Starts from this image, which stays as it is. */
  public Builder edit() {
    return new Builder(this);
  }

  @Override
  public Directory directory() {
    return directory;
  }

  @Override
  public ResourceTree resources() {
    return resources;
  }

  @Override
  public @Nullable Snapshot pending() {
    return pending;
  }

  /** This image with another as its {@link #pending}. An edit of the result has none. */
  public MemoryImage withPending(MemoryImage next) {
    return new MemoryImage(directory.withPending(next.directory), resources, next);
  }

  /** Does ahead of time what the next search for users would have to do. */
  public void prepareSearch() {
    directory.sortedUsers().prepareSearch();
  }

  /** Names, at least once, each user that was put or removed between the two images. */
  public void compareUsers(MemoryImage other, Consumer<String> differing) {
    directory.users().compare(other.directory.users(), differing);
  }

  /** Who is told the ids of each kind of entry. */
  public record Differences(
      Consumer<String> functions,
      Consumer<String> roles,
      Consumer<String> groups,
      Consumer<String> users,
      Consumer<String> resources) {}

  /** Names, at least once, each entry that was put or removed between the two images. */
  public void compare(MemoryImage other, Differences differences) {
    Organisation mine = directory.organisation();
    Organisation theirs = other.directory.organisation();
    mine.functions.compare(theirs.functions, differences.functions());
    mine.roles.compare(theirs.roles, differences.roles());
    mine.groups.compare(theirs.groups, differences.groups());
    compareUsers(other, differences.users());
    resources.entries().compare(other.resources.entries(), differences.resources());
  }

  /** Collects edits, on one thread at a time. */
  public static final class Builder implements Edits {
    private final DirectoryEditor directory;
    private final TreeEditor tree;

    private Builder(MemoryImage start) {
      directory = new DirectoryEditor(start.directory);
      tree = new TreeEditor(start.resources, directory);
    }

    /** The image with the edits so far, in constant time. Later edits do not change it. */
    public MemoryImage build() {
      return new MemoryImage(directory.build(), tree.build(), null);
    }

    @Override
    public void putAccount(Account account) {
      String id = account.user().id();
      directory.setUser(id, new ImageUser(account, tree.keyFor(Grantee.USER, id)));
    }

    /** Puts accounts with distinct ids, none of which repeats a link. */
    public void putAccounts(List<Account> accounts) {
      List<ImageUser> entries = new ArrayList<>(accounts.size());
      for (Account account : accounts) {
        entries.add(new ImageUser(account, tree.keyFor(Grantee.USER, account.user().id())));
      }
      directory.setUsers(entries);
    }

    @Override
    public void removeAccount(String id) {
      directory.setUser(id, null);
    }

    @Override
    public void putGroup(Group group) {
      directory.setGroup(group.id(), new GroupEntry(group, tree.keyFor(Grantee.GROUP, group.id())));
    }

    @Override
    public void removeGroup(String id) {
      directory.setGroup(id, null);
    }

    @Override
    public void putRole(Role role) {
      directory.setRole(role.id(), new RoleEntry(role, tree.keyFor(Grantee.ROLE, role.id())));
    }

    @Override
    public void removeRole(String id) {
      directory.setRole(id, null);
    }

    @Override
    public void putFunction(FunctionNode function) {
      directory.setFunction(function.id(), function);
    }

    @Override
    public void removeFunction(String id) {
      directory.setFunction(id, null);
    }

    @Override
    public void putOrigin(Origin origin) {
      directory.setOrigin(origin.kind(), origin.id(), origin);
    }

    @Override
    public void removeOrigin(EntryKind kind, String id) {
      directory.setOrigin(kind, id, null);
    }

    @Override
    public void putResource(ResourceNode resource) {
      tree.put(resource);
    }

    @Override
    public void removeResource(String id) {
      tree.remove(id);
    }
  }
}
