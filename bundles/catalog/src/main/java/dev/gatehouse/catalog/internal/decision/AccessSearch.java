package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds who may do something to a resource, or what a user may reach. A strategy can be any rule,
 * so nothing but asking about every candidate gives the true list.
 */
record AccessSearch(
    AuthorizerSource authorizerSource,
    Snapshot snapshot,
    Permission permission,
    Map<String, String> context) {
  AccessSearch {
    // Each candidate's check then shares this copy.
    context = Map.copyOf(context);
  }

  Page<Entitlement> users(String resourceId, PageRequest page) {
    return search(
        snapshot.directory().accounts().stream().map(account -> account.user().id()).toList(),
        userId -> new Check(userId, resourceId, permission, context),
        this::userName,
        page);
  }

  Page<Entitlement> resources(String userId, @Nullable String type, PageRequest page) {
    return search(
        snapshot.resources().nodes().stream()
            .filter(node -> type == null || type.equalsIgnoreCase(node.type()))
            .map(ResourceNode::id)
            .toList(),
        resourceId -> new Check(userId, resourceId, permission, context),
        resourceId -> node(resourceId).name(),
        page);
  }

  private Page<Entitlement> search(
      List<String> candidates,
      Function<String, Check> question,
      UnaryOperator<String> nameOf,
      PageRequest page) {
    Map<String, ExplainedVerdict> allowed = new HashMap<>();
    for (int from = 0; from < candidates.size(); from += CatalogService.MAX_BATCH) {
      List<String> ids =
          candidates.subList(from, Math.min(from + CatalogService.MAX_BATCH, candidates.size()));
      List<ExplainedVerdict> verdicts =
          CheckEvaluation.of(authorizerSource, snapshot, ids.stream().map(question).toList())
              .verdicts();
      for (int i = 0; i < ids.size(); i++) {
        ExplainedVerdict verdict = verdicts.get(i);
        if (verdict.failed()) {
          throw new GatehouseException(ErrorCode.UNAVAILABLE, verdict.reason());
        }
        if (verdict.allowed()) {
          allowed.put(ids.get(i), verdict);
        }
      }
    }
    return ResourcePages.page(allowed.keySet(), nameOf, page)
        .map(id -> entitlement(question.apply(id), Objects.requireNonNull(allowed.get(id))));
  }

  private Entitlement entitlement(Check check, ExplainedVerdict verdict) {
    return new Entitlement(
        check.userId(),
        userName(check.userId()),
        new ResourceView(snapshot, node(check.resourceId())),
        verdict);
  }

  private String userName(String id) {
    return Objects.requireNonNull(snapshot.directory().principal(id)).name();
  }

  private ResourceNode node(String id) {
    return Objects.requireNonNull(snapshot.resources().node(id));
  }
}
