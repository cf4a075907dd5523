package dev.gatehouse.sample.scim;

import com.google.gson.JsonObject;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.GroupPatch;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.Owned;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.SourceView;
import dev.gatehouse.api.directory.User;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SCIM groups as the source's groups. */
final class GroupResources implements ScimResources {
  private static final String MEMBER_IDS = "members.value";

  private final MappedAssignments assignments;
  private final String parentId;
  private final String baseUrl;

  GroupResources(MappedAssignments assignments, String parentId, String baseUrl) {
    this.assignments = assignments;
    this.parentId = parentId;
    this.baseUrl = baseUrl;
  }

  @Override
  public ResourceType type() {
    return ResourceType.GROUP;
  }

  @Override
  public String create(SourceTransaction entries, List<PatchOperation> resource) {
    String id = entries.addGroup(NewGroup.named("").withParentId(parentId)).id();
    replace(entries, id, resource);
    return id;
  }

  @Override
  public void replace(SourceTransaction entries, String id, List<PatchOperation> resource) {
    Owned<Group> owned = found(entries, id);
    MemberChanges members = new MemberChanges(entries, id, baseUrl);
    members.removeAll();
    change(entries, owned, new JsonObject(), members, resource);
  }

  @Override
  public void patch(SourceTransaction entries, String id, List<PatchOperation> operations) {
    Owned<Group> owned = found(entries, id);
    change(
        entries,
        owned,
        attributes(owned, new StoredResource(owned.data())),
        new MemberChanges(entries, id, baseUrl),
        operations);
  }

  private void change(
      SourceTransaction entries,
      Owned<Group> old,
      JsonObject attributes,
      MemberChanges members,
      List<PatchOperation> operations) {
    List<PatchOperation> others = new ArrayList<>();
    for (PatchOperation operation : operations) {
      if (operation.path().first().equals(CoreSchemas.MEMBERS)) {
        members.apply(operation);
      } else {
        others.add(operation);
      }
    }
    Patcher.applyAll(attributes, others);
    String id = old.entry().id();
    Group group = entries.editGroup(id, GroupPatch.empty().withName(nameIn(attributes).strip()));
    String externalId = ScimJson.text(attributes, "externalId");
    // First, as the members' roles depend on it.
    entries.describe(EntryKind.GROUP, id, externalId, old.data());
    if (!assignments.treatAlike(old, found(entries, id))) {
      members.reviewAll();
    }
    boolean regrouped = members.finish(assignments);
    StoredResource stored = new StoredResource(old.data());
    stored.setAttributes(attributes);
    stored.save(entries, EntryKind.GROUP, id, externalId, regrouped || !group.equals(old.entry()));
  }

  @Override
  public void delete(SourceTransaction entries, String id) {
    MemberChanges members = new MemberChanges(entries, found(entries, id).entry().id(), baseUrl);
    members.removeAll();
    members.finish(assignments);
    entries.deleteGroup(id);
  }

  @Override
  public JsonObject render(SourceView view, String id, Projection projection) {
    Owned<Group> owned = found(view, id);
    return projection.of(
        render(
            view, owned, projection.shows(CoreSchemas.MEMBERS) ? view.memberIds(id) : List.of()));
  }

  /** A filter that only asks for certain members is tried on just those. */
  @Override
  public boolean matches(SourceView view, String id, Filter filter) {
    Owned<Group> owned = view.group(id);
    if (owned == null) {
      return false;
    }
    Collection<String> memberIds = new TreeSet<>();
    for (Filter.Comparison each : filter.comparisons().toList()) {
      if (each.path().get(0).equals(CoreSchemas.MEMBERS)) {
        String asked = Filter.dotted(each.path()).equals(MEMBER_IDS) ? each.equalText() : null;
        if (asked == null) {
          return filter.matches(render(view, owned, view.memberIds(id)));
        }
        memberIds.add(asked);
      }
    }
    if (!memberIds.isEmpty() && filter.negates()) {
      memberIds = view.memberIds(id);
    }
    return filter.matches(render(view, owned, memberIds));
  }

  @Override
  public @Nullable Collection<String> findLinked(SourceView view, String path, String value) {
    if (!path.equals(MEMBER_IDS)) {
      return null;
    }
    Owned<User> user = view.user(value);
    return user == null ? List.of() : user.entry().groupIds();
  }

  private JsonObject render(SourceView view, Owned<Group> owned, Collection<String> memberIds) {
    String id = owned.entry().id();
    StoredResource stored = new StoredResource(owned.data());
    JsonObject attributes = attributes(owned, stored);
    attributes.add(
        CoreSchemas.MEMBERS.name(),
        ScimJson.array(
            memberIds.stream()
                .flatMap(each -> Stream.ofNullable(MemberChanges.render(view, id, each, baseUrl)))
                .toList()));
    return stored.render(type(), id, attributes, baseUrl);
  }

  /** What the client sent, unless the group was renamed here. A stored name has no outer spaces. */
  private JsonObject attributes(Owned<Group> owned, StoredResource stored) {
    JsonObject attributes = stored.attributes();
    if (attributes == null) {
      attributes = new JsonObject();
      ScimJson.setText(attributes, "externalId", owned.externalId());
    }
    String sent = ScimJson.text(attributes, type().nameAttribute());
    if (sent == null || !sent.strip().equals(owned.entry().name())) {
      attributes.addProperty(type().nameAttribute(), owned.entry().name());
    }
    return attributes;
  }

  private static Owned<Group> found(SourceView view, String id) {
    Owned<Group> owned = view.group(id);
    if (owned == null) {
      throw ScimException.notFound("group", id);
    }
    return owned;
  }
}
