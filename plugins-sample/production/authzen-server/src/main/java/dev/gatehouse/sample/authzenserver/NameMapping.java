package dev.gatehouse.sample.authzenserver;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.sample.authzenserver.AuthzenRequest.Entity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the caller's names into users, resources and permissions. It looks with the pack's rights,
 * so what it does not find is still put to the host, as {@link #UNKNOWN}: the host then refuses or
 * answers as for anything that is missing, and the caller learns nothing from the look-up.
 */
final class NameMapping {
  private static final int MAX_ID = 255;

  /** For each permission. A search for actions asks about all of them in one batch. */
  private static final int MAX_ACTIONS = 200;

  /** An id that is too long to be stored. */
  static final String UNKNOWN = "?".repeat(MAX_ID + 1);

  /**
   * An action that is known.
   *
   * @param name as the settings spell it, so that no other spelling gets past a strategy
   */
  record Action(String name, Permission permission) {}

  private final CatalogService catalog;
  private final UserManagerService directory;
  private final List<String> subjectTypes;
  private final boolean byName;
  private final Map<String, Action> actions = new LinkedHashMap<>();

  NameMapping(PackSettings settings, CatalogService catalog, UserManagerService directory) {
    this.catalog = catalog;
    this.directory = directory;
    subjectTypes = settings.list("subject-types");
    byName = settings.choice("subject-id", "id", "name").equals("name");
    for (Permission permission : Permission.values()) {
      String own = fold(permission.name());
      actions.put(own, new Action(own, permission));
    }
    for (Permission permission : Permission.values()) {
      String key = "action." + fold(permission.name());
      List<String> added = settings.list(key);
      if (added.size() > MAX_ACTIONS || added.stream().anyMatch(name -> name.length() > MAX_ID)) {
        throw PackSettings.invalid(
            key, "may have up to %d names of up to %d characters".formatted(MAX_ACTIONS, MAX_ID));
      }
      for (String name : added) {
        Action before = actions.putIfAbsent(fold(name), new Action(name, permission));
        if (before != null && before.permission() != permission) {
          throw PackSettings.invalid(
              key, "has " + name + ", which means " + before.permission() + " already");
        }
      }
    }
  }

  @Nullable Action action(Entity action) {
    return action.id().length() > MAX_ID ? null : actions.get(fold(action.id()));
  }

  List<Action> actions() {
    return new ArrayList<>(actions.values());
  }

  boolean isUser(Entity subject) {
    return subjectTypes.stream().anyMatch(subject.type()::equalsIgnoreCase);
  }

  String userId(Entity subject) {
    boolean user = isUser(subject);
    String given = subject.id();
    if (!user || !storable(given)) {
      return UNKNOWN;
    }
    if (!byName) {
      return given;
    }
    try {
      User named = directory.getUserByName(given);
      return named == null ? UNKNOWN : named.id();
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.DUPLICATE_NAME) {
        return UNKNOWN;
      }
      throw e;
    }
  }

  String subjectId(Entitlement found) {
    return byName ? found.userName() : found.userId();
  }

  /** An id is scoped to its type, so a resource of another type is not the one that was meant. */
  String resourceId(Entity resource) {
    String type = resource.type();
    Resource stored = storable(resource.id()) ? catalog.getResource(resource.id()) : null;
    return stored != null && stored.type().equalsIgnoreCase(type) ? stored.id() : UNKNOWN;
  }

  /** A character may be a surrogate pair. */
  private static boolean storable(String id) {
    return id.length() <= 2 * MAX_ID;
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
