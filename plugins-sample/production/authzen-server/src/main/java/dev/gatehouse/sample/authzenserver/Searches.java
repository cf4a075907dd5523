package dev.gatehouse.sample.authzenserver;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.AccessQueries;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.sample.authzenserver.NameMapping.Action;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Answers the searches for subjects, resources and actions. */
final class Searches {
  private record Found(String id, String reason) {}

  /** Stands in for an unknown action, in a search that can find nothing. */
  private static final Action NONE = new Action("", Permission.REFERENCE);

  private final NameMapping names;

  Searches(NameMapping names) {
    this.names = names;
  }

  JsonObject subjects(AccessQueries host, JsonFields body) {
    AuthzenRequest request = AuthzenRequest.EMPTY.overlaidWith(body);
    String type = request.subject().type();
    Action action = Objects.requireNonNullElse(names.action(request.action()), NONE);
    String resourceId = names.resourceId(request.resource());
    Map<String, String> claims = request.claims(action.name());
    SearchPaging paging =
        SearchPaging.of(
            body,
            "subject",
            type,
            request.resource().type(),
            request.resource().id(),
            new TreeMap<>(claims));
    boolean known = names.isUser(request.subject()) && !action.equals(NONE);
    return answer(
        type,
        paging,
        host.searchUsers(
                known ? resourceId : NameMapping.UNKNOWN,
                action.permission(),
                claims,
                paging.request())
            .map(found -> new Found(names.subjectId(found), found.verdict().reason())));
  }

  JsonObject resources(AccessQueries host, JsonFields body) {
    AuthzenRequest request = AuthzenRequest.EMPTY.overlaidWith(body);
    String userId = names.userId(request.subject());
    Action action = Objects.requireNonNullElse(names.action(request.action()), NONE);
    String type = request.resource().type();
    Map<String, String> claims = request.claims(action.name());
    SearchPaging paging =
        SearchPaging.of(
            body,
            "resource",
            type,
            request.subject().type(),
            request.subject().id(),
            new TreeMap<>(claims));
    return answer(
        type,
        paging,
        host.searchResources(
                action.equals(NONE) ? NameMapping.UNKNOWN : userId,
                type,
                action.permission(),
                claims,
                paging.request())
            .map(found -> new Found(found.resource().id(), found.verdict().reason())));
  }

  JsonObject actions(AccessQueries host, JsonFields body) {
    // An action has no place in this request, so it is ignored like any unknown member.
    body.members().remove("action");
    AuthzenRequest request = AuthzenRequest.EMPTY.overlaidWith(body);
    String userId = names.userId(request.subject());
    String resourceId = names.resourceId(request.resource());
    SearchPaging paging =
        SearchPaging.of(
            body,
            "action",
            request.subject().type(),
            request.subject().id(),
            request.resource().type(),
            request.resource().id(),
            new TreeMap<>(request.claims("")));
    List<Action> actions = names.actions();
    // Each name is asked about, since a strategy may tell two of one permission apart.
    List<Explanation> answers =
        host.explainAll(
            actions.stream()
                .map(
                    action ->
                        new Check(
                            userId, resourceId, action.permission(), request.claims(action.name())))
                .toList());
    List<Found> allowed = new ArrayList<>();
    for (int i = 0; i < actions.size(); i++) {
      if (Evaluations.answered(answers.get(i)).allowed()) {
        allowed.add(new Found(actions.get(i).name(), answers.get(i).reason()));
      }
    }
    return answer(null, paging, page(allowed, paging.request()));
  }

  private static Page<Found> page(List<Found> all, PageRequest page) {
    String after = Objects.requireNonNullElse(page.cursor(), "");
    List<Found> rest =
        all.stream()
            .filter(found -> found.id().compareTo(after) > 0)
            .sorted(Comparator.comparing(Found::id))
            .toList();
    return rest.size() <= page.limit()
        ? new Page<>(rest, all.size(), null)
        : new Page<>(rest.subList(0, page.limit()), all.size(), rest.get(page.limit() - 1).id());
  }

  /** The type is null for actions. Reasons stand apart, so that a result is just the entity. */
  private static JsonObject answer(@Nullable String type, SearchPaging paging, Page<Found> found) {
    JsonArray results = new JsonArray();
    JsonObject reasons = new JsonObject();
    for (Found each : paging.items(found)) {
      JsonObject entity = new JsonObject();
      if (type != null) {
        entity.addProperty("type", type);
      }
      entity.addProperty(type == null ? "name" : "id", each.id());
      results.add(entity);
      reasons.addProperty(each.id(), each.reason());
    }
    JsonObject page = new JsonObject();
    page.addProperty("next_token", paging.nextToken(found));
    page.addProperty("count", results.size());
    page.addProperty("total", found.total());
    JsonObject context = new JsonObject();
    context.add("reasons", reasons);
    JsonObject answer = new JsonObject();
    answer.add("page", page);
    answer.add("results", results);
    answer.add("context", context);
    return answer;
  }
}
