package dev.gatehouse.sample.authzenserver;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Check;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A question as the caller put it. Parts may be missing, as in a batch's defaults or a search. */
record AuthzenRequest(Entity subject, Entity action, Entity resource, Map<String, String> context) {
  static final AuthzenRequest EMPTY =
      new AuthzenRequest(
          Entity.absent("subject"), Entity.absent("action"), Entity.absent("resource"), Map.of());

  /** What Gatehouse's own client sends of every user. It can be long, and we have our own. */
  private static final List<String> MEMBERSHIPS =
      List.of(
          "subject.properties.roles",
          "subject.properties.groups",
          "subject.properties.enclosingGroups");

  /**
   * A subject, a resource or an action, whose id is its name.
   *
   * @param properties by their keys in a check's context
   */
  record Entity(
      String kind,
      @Nullable String givenType,
      @Nullable String givenId,
      Map<String, String> properties) {
    static Entity absent(String kind) {
      return new Entity(kind, null, null, Map.of());
    }

    String type() {
      return required(givenType, "type");
    }

    String id() {
      return required(givenId, idMember());
    }

    /** An item's entity replaces the default, but may leave its type or id to it. */
    private Entity replacedBy(JsonFields request) {
      JsonFields own = request.object(kind);
      if (own == null) {
        return this;
      }
      String type = kind.equals("action") ? null : own.text("type");
      String id = own.text(idMember());
      return new Entity(
          kind,
          type == null ? givenType : type,
          id == null ? givenId : id,
          own.texts("properties", kind + ".properties."));
    }

    private String idMember() {
      return kind.equals("action") ? "name" : "id";
    }

    private String required(@Nullable String value, String member) {
      if (value == null) {
        throw JsonFields.invalid(kind + "." + member, "is required");
      }
      return value;
    }
  }

  /** What the request says, with this for what it leaves out. */
  AuthzenRequest overlaidWith(JsonFields request) {
    return new AuthzenRequest(
        subject.replacedBy(request),
        action.replacedBy(request),
        resource.replacedBy(request),
        request.object("context") == null ? context : request.texts("context", ""));
  }

  /**
   * All that the caller claims, as the context of a check. It never becomes a user's attributes,
   * which a strategy may trust as stored.
   */
  Map<String, String> claims(String actionName) {
    List<Map<String, String>> parts =
        List.of(
            context,
            subject.properties,
            action.properties,
            resource.properties,
            Map.of("action.name", actionName));
    Map<String, String> claims = new HashMap<>();
    for (Map<String, String> part : parts) {
      // Before the copy, as huge defaults would be copied for each item of a batch.
      if (part.size() > Check.MAX_CONTEXT_ENTRIES + MEMBERSHIPS.size()) {
        throw tooMuch();
      }
      claims.putAll(part);
    }
    if (!fits(claims)) {
      MEMBERSHIPS.forEach(claims::remove);
      if (!fits(claims)) {
        throw tooMuch();
      }
    }
    return claims;
  }

  private static boolean fits(Map<String, String> claims) {
    long characters = 0;
    for (Map.Entry<String, String> claim : claims.entrySet()) {
      characters += claim.getKey().length() + claim.getValue().length();
    }
    return claims.size() <= Check.MAX_CONTEXT_ENTRIES && characters <= Check.MAX_CONTEXT_CHARACTERS;
  }

  private static GatehouseException tooMuch() {
    return new GatehouseException(
        ErrorCode.TOO_LONG,
        "The context, the properties and the action's name may have %d entries of %d characters in all"
            .formatted(Check.MAX_CONTEXT_ENTRIES, Check.MAX_CONTEXT_CHARACTERS));
  }
}
