package dev.gatehouse.sample.authzenserver;

import static dev.gatehouse.sample.authzenserver.JsonFields.quoted;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.AccessQueries;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.sample.authzenserver.AuthzenRequest.Entity;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers evaluation requests, alone and in batches. */
final class Evaluations {
  /** One question of a batch. */
  private sealed interface Item {}

  private record Malformed(GatehouseException fault) implements Item {}

  private record Asked(AuthzenRequest request, Check check) implements Item {}

  private final NameMapping names;

  Evaluations(NameMapping names) {
    this.names = names;
  }

  JsonObject one(AccessQueries host, JsonFields body) {
    Asked asked = translate(AuthzenRequest.EMPTY.overlaidWith(body));
    return decision(asked.request(), answered(host.explainAll(List.of(asked.check())).get(0)));
  }

  JsonObject many(AccessQueries host, JsonFields body) {
    Boolean last = stopsAt(body.object("options"));
    List<JsonElement> given = body.list("evaluations");
    if (given.isEmpty()) {
      return one(host, body);
    }
    if (given.size() > CatalogService.MAX_BATCH) {
      throw new GatehouseException(
          ErrorCode.TOO_LARGE,
          "A batch holds at most %d evaluations, not %d. Send them in several."
              .formatted(CatalogService.MAX_BATCH, given.size()));
    }
    AuthzenRequest defaults = AuthzenRequest.EMPTY.overlaidWith(body);
    JsonArray decisions = new JsonArray();
    if (last == null) {
      List<Item> items = new ArrayList<>();
      given.forEach(item -> items.add(read(defaults, item, items.size())));
      decide(host, items).forEach(decisions::add);
    } else {
      // One at a time: a later question must not be asked, as its failure could fail the others.
      for (JsonElement item : given) {
        JsonObject decision = decide(host, List.of(read(defaults, item, decisions.size()))).get(0);
        decisions.add(decision);
        if (decision.get("decision").getAsBoolean() == last) {
          break;
        }
      }
    }
    JsonObject answer = new JsonObject();
    answer.add("evaluations", decisions);
    return answer;
  }

  /** The answer, unless the strategy failed to give one. */
  static Explanation answered(Explanation answer) {
    if (answer.basis() == Basis.STRATEGY_FAILED) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, answer.reason());
    }
    return answer;
  }

  /** The decision that ends a batch, or null if none does. */
  private static @Nullable Boolean stopsAt(@Nullable JsonFields options) {
    String semantic = options == null ? null : options.text("evaluations_semantic");
    if (semantic == null || semantic.equals("execute_all")) {
      return null;
    }
    return switch (semantic) {
      case "deny_on_first_deny" -> false;
      case "permit_on_first_permit" -> true;
      default ->
          throw JsonFields.invalid(
              "options.evaluations_semantic",
              "must be execute_all, deny_on_first_deny or permit_on_first_permit");
    };
  }

  private Item read(AuthzenRequest defaults, JsonElement item, int index) {
    try {
      return translate(defaults.overlaidWith(JsonFields.of(item, "evaluations[" + index + "]")));
    } catch (GatehouseException e) {
      return new Malformed(e);
    }
  }

  private Asked translate(AuthzenRequest request) {
    String userId = names.userId(request.subject());
    NameMapping.Action action = names.action(request.action());
    String resourceId = names.resourceId(request.resource());
    return new Asked(
        request,
        action == null
            ? new Check(userId, NameMapping.UNKNOWN, Permission.REFERENCE)
            : new Check(userId, resourceId, action.permission(), request.claims(action.name())));
  }

  private List<JsonObject> decide(AccessQueries host, List<Item> items) {
    List<Check> checks = new ArrayList<>();
    for (Item item : items) {
      if (item instanceof Asked asked) {
        checks.add(asked.check());
      }
    }
    Iterator<Explanation> answers = host.explainAll(checks).iterator();
    List<JsonObject> decisions = new ArrayList<>();
    for (Item item : items) {
      if (item instanceof Asked asked) {
        decisions.add(decision(asked.request(), answers.next()));
      } else if (item instanceof Malformed malformed) {
        decisions.add(error(malformed.fault().code(), malformed.fault().getMessage()));
      }
    }
    return decisions;
  }

  private JsonObject decision(AuthzenRequest request, Explanation answer) {
    if (answer.basis() == Basis.STRATEGY_FAILED) {
      return error(ErrorCode.UNAVAILABLE, answer.reason());
    }
    JsonObject context = new JsonObject();
    context.addProperty("reason", reason(request, answer));
    context.addProperty("decided_by", answer.decidedBy());
    return decision(answer.allowed(), context);
  }

  /** What is unknown is named in the caller's words, since the host was not asked in them. */
  private String reason(AuthzenRequest request, Explanation answer) {
    if (answer.basis() == Basis.UNKNOWN_USER) {
      return "There is no subject " + described(request.subject()) + ".";
    }
    if (answer.basis() != Basis.UNKNOWN_RESOURCE) {
      return answer.reason();
    }
    return names.action(request.action()) == null
        ? "There is no action "
            + quoted(request.action().id())
            + ". The pack's settings can add it."
        : "There is no resource " + described(request.resource()) + ", or it is hidden from you.";
  }

  private static String described(Entity entity) {
    return quoted(entity.id()) + " of the type " + quoted(entity.type());
  }

  private static JsonObject error(ErrorCode code, @Nullable String message) {
    JsonObject error = new JsonObject();
    error.addProperty("status", code.status());
    error.addProperty("message", message);
    JsonObject context = new JsonObject();
    context.add("error", error);
    return decision(false, context);
  }

  private static JsonObject decision(boolean allowed, JsonObject context) {
    JsonObject decision = new JsonObject();
    decision.addProperty("decision", allowed);
    decision.add("context", context);
    return decision;
  }
}
