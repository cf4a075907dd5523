package dev.gatehouse.sample.scim;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Owned;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.SourceView;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.sample.scim.PatchOperation.Kind;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Collects the changes to one group's members, and then makes only the net ones, so that a user who
 * stays is left alone. An operation that names its users reads no others.
 */
final class MemberChanges {
  private static final String VALUE = "value";

  private final SourceTransaction entries;
  private final String groupId;
  private final String baseUrl;
  private final ComparisonLimit limit = new ComparisonLimit();

  /**
   * For each user who was named: what was said of them beside their id, or nothing if they leave.
   */
  private final Map<String, Optional<JsonObject>> changes = new LinkedHashMap<>();

  MemberChanges(SourceTransaction entries, String groupId, String baseUrl) {
    this.entries = entries;
    this.groupId = groupId;
    this.baseUrl = baseUrl;
  }

  static JsonObject link(String id, String location, String display, String type) {
    JsonObject link = new JsonObject();
    link.addProperty(VALUE, id);
    link.addProperty("$ref", location);
    link.addProperty("display", display);
    link.addProperty("type", type);
    return link;
  }

  /** A stored member; null for a user who is none. */
  static @Nullable JsonObject render(
      SourceView view, String groupId, String userId, String baseUrl) {
    Owned<User> user = view.user(userId);
    return user == null
        ? null
        : details(user, groupId).map(sent -> render(user.entry(), sent, baseUrl)).orElse(null);
  }

  /** A member as it was sent, or in full if only its id was. */
  private static JsonObject render(User user, JsonObject details, String baseUrl) {
    if (details.isEmpty()) {
      String display = Objects.requireNonNullElse(user.alias(), user.name());
      return link(user.id(), ResourceType.USER.location(baseUrl, user.id()), display, "User");
    }
    JsonObject member = new JsonObject();
    member.addProperty(VALUE, user.id());
    details.asMap().forEach(member::add);
    return member;
  }

  private static Optional<JsonObject> details(Owned<User> user, String groupId) {
    if (!user.entry().groupIds().contains(groupId)) {
      return Optional.empty();
    }
    // Most records need no parsing, which counts in a large group.
    String data = user.data();
    JsonObject sent =
        data != null && data.contains(groupId)
            ? new StoredResource(data).membership(groupId)
            : null;
    return Optional.of(sent == null ? new JsonObject() : sent);
  }

  void apply(PatchOperation operation) {
    PatchPath path = operation.path();
    if (path.steps().size() > 1 || !path.below().isEmpty()) {
      throw ScimException.mutability("A member cannot be changed; remove it and add another");
    }
    Filter filter = path.filter();
    if (filter != null && operation.kind() != Kind.ADD) {
      List<String> chosen = matching(filter);
      if (chosen.isEmpty() && operation.kind() == Kind.REPLACE) {
        throw ScimException.noTarget("No member matches the filter");
      }
      chosen.forEach(this::remove);
    } else if (operation.kind() == Kind.REPLACE
        || (operation.kind() == Kind.REMOVE && operation.value().isJsonNull())) {
      removeAll();
    } else if (operation.kind() == Kind.REMOVE) {
      ScimJson.items(operation.value())
          .forEach(each -> remove(read(each).get(VALUE).getAsString()));
    }
    if (operation.kind() != Kind.REMOVE) {
      ScimJson.items(operation.value()).forEach(each -> add(read(each)));
    }
  }

  void removeAll() {
    Set<String> ids = allIds();
    limit.add(ids.size());
    ids.forEach(this::remove);
  }

  /** Has {@link #finish} look at every member, as the group maps to something else now. */
  void reviewAll() {
    allIds().forEach(id -> changes.put(id, current(id)));
  }

  /**
   * Makes the changes, brings those users' roles up to date, and tells whether the members differ.
   */
  boolean finish(MappedAssignments assignments) {
    boolean changed = false;
    for (Map.Entry<String, Optional<JsonObject>> change : changes.entrySet()) {
      ScimException.throwIfInterrupted();
      String id = change.getKey();
      boolean member = change.getValue().isPresent();
      changed |= !change.getValue().equals(details(user(id), groupId));
      entries.setMember(groupId, id, member);
      Owned<User> user = user(id);
      StoredResource stored = new StoredResource(user.data());
      stored.setMembership(groupId, change.getValue().orElseGet(JsonObject::new));
      assignments.update(entries, user.entry(), stored, member && user.entry().enabled());
      stored.save(entries, EntryKind.USER, id, user.externalId(), false);
    }
    return changed;
  }

  private List<String> matching(Filter filter) {
    Set<String> named =
        filter.candidates((path, value) -> path.equals(VALUE) ? List.of(value) : null);
    Set<String> ids = named == null ? allIds() : named;
    limit.add(ids.size() * filter.comparisons().count());
    return ids.stream()
        .filter(
            id ->
                current(id)
                    .filter(sent -> filter.matches(render(user(id).entry(), sent, baseUrl)))
                    .isPresent())
        .toList();
  }

  private void add(JsonObject member) {
    String id = member.remove(VALUE).getAsString();
    if (entries.user(id) == null) {
      throw ScimException.invalidValue(
          "The member "
              + ScimException.quoted(id)
              + (entries.group(id) != null
                  ? " is a group, and groups cannot be nested; push its users instead"
                  : " is not the id of a user under /Users; create the user first"));
    }
    changes.put(id, Optional.of(member.isEmpty() ? current(id).orElse(member) : member));
  }

  private void remove(String id) {
    if (current(id).isPresent()) {
      changes.put(id, Optional.empty());
    }
  }

  /** As the values of {@link #changes}, for any id. */
  private Optional<JsonObject> current(String id) {
    ScimException.throwIfInterrupted();
    Owned<User> user = entries.user(id);
    return user == null
        ? Optional.empty()
        : Objects.requireNonNullElseGet(changes.get(id), () -> details(user, groupId));
  }

  /** The stored members, and all who were named. */
  private Set<String> allIds() {
    Set<String> ids = new LinkedHashSet<>(entries.memberIds(groupId));
    ids.addAll(changes.keySet());
    return ids;
  }

  private Owned<User> user(String id) {
    return Objects.requireNonNull(entries.user(id));
  }

  private static JsonObject read(JsonElement given) {
    if (!(Patcher.read(CoreSchemas.MEMBERS, given) instanceof JsonObject member)
        || !member.has(VALUE)) {
      throw ScimException.invalidValue("Each member needs a value, which is the id of a user");
    }
    // Microsoft's tests call it displayName.
    if (!member.has("display")) {
      ScimJson.setText(member, "display", ScimJson.text(given, "displayName"));
    }
    return member;
  }
}
