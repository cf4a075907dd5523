package dev.gatehouse.sample.scim;

import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.Owned;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.SourceView;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserPatch;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** SCIM users as the source's accounts. */
final class UserResources implements ScimResources {
  private static final String ACTIVE = "active";
  private static final String PASSWORD = "password";
  private static final String EXTERNAL_ID = "externalId";

  private final MappedAssignments assignments;
  private final boolean storesPasswords;
  private final String baseUrl;

  UserResources(MappedAssignments assignments, boolean storesPasswords, String baseUrl) {
    this.assignments = assignments;
    this.storesPasswords = storesPasswords;
    this.baseUrl = baseUrl;
  }

  @Override
  public ResourceType type() {
    return ResourceType.USER;
  }

  @Override
  public String create(SourceTransaction entries, List<PatchOperation> resource) {
    JsonObject sent = new JsonObject();
    Patcher.applyAll(sent, resource);
    String id =
        createdByLogin(entries, sent)
            .orElseGet(() -> entries.addUser(NewUser.named(nameIn(sent))).id());
    replace(entries, id, resource);
    return id;
  }

  /** The account that this person got by logging in before the provider pushed them. */
  private Optional<String> createdByLogin(SourceView view, JsonObject sent) {
    String externalId = ScimJson.text(sent, EXTERNAL_ID);
    List<String> ids =
        externalId == null || externalId.isEmpty()
            ? view.idsByName(EntryKind.USER, nameIn(sent))
            : view.idsByExternalId(EntryKind.USER, externalId);
    return ids.stream()
        .filter(id -> new StoredResource(found(view, id).data()).attributes() == null)
        .findFirst();
  }

  @Override
  public void replace(SourceTransaction entries, String id, List<PatchOperation> resource) {
    Owned<User> owned = found(entries, id);
    JsonObject sent = new JsonObject();
    Patcher.applyAll(sent, resource);
    if (!sent.has(ACTIVE)) {
      // Saying nothing lets nobody back in.
      sent.addProperty(ACTIVE, owned.entry().enabled());
    }
    save(entries, owned, sent, false);
  }

  @Override
  public void patch(SourceTransaction entries, String id, List<PatchOperation> operations) {
    Owned<User> owned = found(entries, id);
    JsonObject attributes = attributes(owned, new StoredResource(owned.data()));
    // Stands for the stored password, so that its removal shows.
    attributes.addProperty(PASSWORD, "");
    Patcher.applyAll(attributes, operations);
    if (!attributes.has(ACTIVE) && !owned.entry().enabled()) {
      // Removed, it lets nobody back in. The null keeps it from being shown again.
      attributes.add(ACTIVE, JsonNull.INSTANCE);
    }
    save(entries, owned, attributes, !attributes.has(PASSWORD));
  }

  private void save(
      SourceTransaction entries, Owned<User> owned, JsonObject attributes, boolean removePassword) {
    User old = owned.entry();
    StoredResource stored = new StoredResource(owned.data());
    String password = ScimJson.text(attributes.remove(PASSWORD));
    boolean setsPassword = storesPasswords && password != null && !password.isEmpty();
    User user =
        entries.editUser(
            old.id(),
            UserPatch.empty()
                .withName(nameIn(attributes))
                .withAlias(UserProfile.alias(attributes))
                .withEnabled(
                    attributes.has(ACTIVE) ? ScimJson.isTrue(attributes, ACTIVE) : old.enabled())
                .withAttributes(change(old, attributes(owned, stored), attributes))
                .withPassword(setsPassword ? password : null)
                .withRemovePassword(storesPasswords && removePassword));
    stored.setAttributes(attributes);
    // A fault in the settings must not hold up a deactivation.
    assignments.update(entries, user, stored, user.enabled());
    // Without an externalId, the id by which logins find the account stays.
    String externalId = ScimJson.text(attributes, EXTERNAL_ID);
    stored.save(
        entries,
        EntryKind.USER,
        old.id(),
        externalId == null || externalId.isEmpty() ? owned.externalId() : externalId,
        setsPassword || !user.equals(old));
  }

  /** Removes only what the resource had, so an attribute that an administrator added stays. */
  private static @Nullable Attributes change(User user, JsonObject before, JsonObject after) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    UserProfile.attributes(before).keySet().forEach(name -> values.put(name, null));
    values.putAll(UserProfile.attributes(after));
    Attributes change = Attributes.of(values);
    try {
      change.mergeInto(user.extended());
      return change;
    } catch (GatehouseException e) {
      // Text that is no JSON object gives no attributes, so none that is outdated can open a door.
      System.getLogger(UserResources.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "User {0} is stored without attributes: {1}",
              user.id(),
              e.getMessage());
      return null;
    }
  }

  @Override
  public void delete(SourceTransaction entries, String id) {
    entries.deleteUser(found(entries, id).entry().id());
  }

  @Override
  public JsonObject render(SourceView view, String id, Projection projection) {
    return projection.of(render(view, found(view, id)));
  }

  @Override
  public boolean matches(SourceView view, String id, Filter filter) {
    Owned<User> owned = view.user(id);
    return owned != null && filter.matches(render(view, owned));
  }

  @Override
  public @Nullable Collection<String> findLinked(SourceView view, String path, String value) {
    return path.equals("groups.value") ? view.memberIds(value) : null;
  }

  private JsonObject render(SourceView view, Owned<User> owned) {
    StoredResource stored = new StoredResource(owned.data());
    JsonObject attributes = attributes(owned, stored);
    JsonArray groups = new JsonArray();
    for (String groupId : owned.entry().groupIds()) {
      Owned<Group> group = view.group(groupId);
      if (group != null) {
        groups.add(
            MemberChanges.link(
                groupId,
                ResourceType.GROUP.location(baseUrl, groupId),
                group.entry().name(),
                "direct"));
      }
    }
    ScimJson.set(attributes, "groups", groups);
    return stored.render(type(), owned.entry().id(), attributes, baseUrl);
  }

  /**
   * What the client sent, except that the directory has the last word on the name and on access.
   */
  private JsonObject attributes(Owned<User> owned, StoredResource stored) {
    JsonObject sent = stored.attributes();
    JsonObject attributes = sent == null ? UserProfile.of(owned) : sent;
    attributes.addProperty(type().nameAttribute(), owned.entry().name());
    if (attributes.get(ACTIVE) instanceof JsonNull) {
      attributes.remove(ACTIVE);
    } else if (attributes.has(ACTIVE) || !owned.entry().enabled()) {
      attributes.addProperty(ACTIVE, owned.entry().enabled());
    }
    return attributes;
  }

  private static Owned<User> found(SourceView view, String id) {
    Owned<User> owned = view.user(id);
    if (owned == null) {
      throw ScimException.notFound("user", id);
    }
    return owned;
  }
}
