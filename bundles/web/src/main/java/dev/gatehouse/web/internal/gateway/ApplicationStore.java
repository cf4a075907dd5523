package dev.gatehouse.web.internal.gateway;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.CoalescingTask;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.Store;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The applications, read from memory. They are stored as one document, so that a write checks its
 * rules against all of them and commits with its audit event or not at all.
 */
@Component(service = ApplicationStore.class)
public final class ApplicationStore {
  private static final Logger LOG = LoggerFactory.getLogger(ApplicationStore.class);
  private static final String SPACE = "gateway";
  private static final String KEY = "applications";
  private static final int MAX_APPLICATIONS = 1000;

  /** The stored document. */
  record Stored(List<Application> applications) {}

  /**
   * One revision of the document.
   *
   * @param damaged it could not be understood, so nothing is let through and nothing written
   */
  private record Loaded(
      long revision,
      Map<String, AccessRules> byId,
      Map<String, AccessRules> byUrl,
      boolean damaged) {}

  private final JsonMapper json = new JsonMapper();
  private final SharedState state;
  private final Store store;
  private final SharedState.Watch watch;
  private final CoalescingTask follower =
      new CoalescingTask("gatehouse-applications", this::follow);
  private volatile Loaded loaded = new Loaded(0, Map.of(), Map.of(), false);

  @Activate
  public ApplicationStore(@Reference SharedState state, @Reference Store store) {
    this.state = state;
    this.store = store;
    watch = state.watch(SPACE, () -> follower.runIn(0));
    follow();
  }

  @Deactivate
  void close() {
    watch.close();
    follower.close();
  }

  @Nullable AccessRules withId(String id) {
    return loaded.byId().get(id);
  }

  @Nullable AccessRules withUrl(String origin) {
    return loaded.byUrl().get(origin);
  }

  /** By name. */
  List<AccessRules> all() {
    return intact(loaded).byId().values().stream()
        .sorted(
            Comparator.comparing(
                rules -> rules.application().name(), String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  Application get(String id) {
    // Another node may have written it a moment ago.
    return existing(withId(id) == null ? intact(reload()) : loaded, id);
  }

  Application create(Caller caller, Application given) {
    Application fresh = ApplicationFields.checked(given);
    write(
        caller,
        "application.create",
        fresh.id(),
        now -> {
          if (now.byId().containsKey(fresh.id())) {
            throw GatehouseException.forField(
                ErrorCode.DUPLICATE_ID,
                "id",
                "An application has the id " + fresh.id() + " already");
          }
          if (now.byId().size() >= MAX_APPLICATIONS) {
            throw new GatehouseException(
                ErrorCode.CONFLICT,
                "There are " + MAX_APPLICATIONS + " applications already; delete one first");
          }
          return fresh;
        });
    return fresh;
  }

  Application update(Caller caller, String id, UnaryOperator<Application> change) {
    return Objects.requireNonNull(
        write(
            caller,
            "application.update",
            id,
            now -> ApplicationFields.checked(change.apply(existing(now, id)))));
  }

  void delete(Caller caller, String id) {
    write(
        caller,
        "application.delete",
        id,
        now -> {
          existing(now, id);
          return null;
        });
  }

  /** The change gives the application as it shall be, or null to delete it. */
  private @Nullable Application write(
      Caller caller, String action, String id, Function<Loaded, @Nullable Application> change) {
    store.catchUp();
    while (true) {
      Loaded now = intact(reload());
      Map<String, Application> next = new TreeMap<>();
      now.byId().forEach((key, rules) -> next.put(key, rules.application()));
      Application before = next.remove(id);
      Application after = change.apply(now);
      if (after != null) {
        requireFit(now, before, after);
        next.put(id, after);
      }
      if (Objects.equals(before, after)) {
        caller.confirm();
        return after;
      }
      AuditLog.Entry event = new AuditLog.Entry(caller, action, id, difference(before, after));
      String text = json.valueToTree(new Stored(List.copyOf(next.values()))).toString();
      if (state.replace(SPACE, KEY, now.revision(), text, List.of(event))) {
        follow();
        return after;
      }
    }
  }

  private void requireFit(Loaded now, @Nullable Application before, Application after) {
    AccessRules other = now.byUrl().get(after.url());
    if (other != null && !other.application().id().equals(after.id())) {
      throw GatehouseException.forField(
          ErrorCode.CONFLICT,
          "url",
          "The application "
              + other.application().name()
              + " has the address "
              + after.url()
              + " already");
    }
    // A resource that was deleted meanwhile denies, and must not stand in the way of other edits.
    List<String> known = before == null ? List.of() : before.resourceIds().toList();
    for (String id : after.resourceIds().toList()) {
      if (!known.contains(id) && store.snapshot().resources().node(id) == null) {
        throw GatehouseException.forField(
            ErrorCode.NOT_FOUND,
            id.equals(after.resourceId()) ? "resourceId" : "paths",
            "There is no resource with the id " + id + "; create it first");
      }
    }
  }

  private String difference(@Nullable Application before, @Nullable Application after) {
    JsonNode was = before == null ? json.createObjectNode() : json.valueToTree(before);
    JsonNode is = after == null ? json.createObjectNode() : json.valueToTree(after);
    return (after == null ? was : is)
        .properties().stream()
            .map(Map.Entry::getKey)
            .filter(field -> !field.equals("id") && !was.path(field).equals(is.path(field)))
            .map(
                field ->
                    Stream.of(was, is)
                        .filter(side -> side.has(field))
                        .map(side -> side.get(field).toString())
                        .collect(Collectors.joining(" -> ", field + ": ", "")))
            .collect(Collectors.joining("; "));
  }

  private void follow() {
    try {
      reload();
    } catch (GatehouseException e) {
      LOG.debug("The applications could not be read yet", e);
      follower.runIn(500);
    }
  }

  /** In turns, so that an earlier reading never replaces a later one. */
  private synchronized Loaded reload() {
    SharedState.Document document = state.get(SPACE, KEY);
    Loaded now = document == null ? new Loaded(0, Map.of(), Map.of(), false) : parse(document);
    loaded = now;
    return now;
  }

  private Loaded parse(SharedState.Document document) {
    try {
      Map<String, AccessRules> byId = new TreeMap<>();
      Map<String, AccessRules> byUrl = new HashMap<>();
      for (Application each : json.readValue(document.text(), Stored.class).applications()) {
        AccessRules rules = new AccessRules(ApplicationFields.checked(each));
        byId.put(each.id(), rules);
        byUrl.put(each.url(), rules);
      }
      return new Loaded(document.revision(), byId, byUrl, false);
    } catch (JsonProcessingException | RuntimeException e) {
      LOG.error(
          "The stored applications cannot be understood, so the gateway denies everything", e);
      return new Loaded(document.revision(), Map.of(), Map.of(), true);
    }
  }

  private static Loaded intact(Loaded now) {
    if (now.damaged()) {
      throw new GatehouseException(
          ErrorCode.INTERNAL,
          "The stored applications cannot be understood; mend or restore the row of gh_document whose c_space is "
              + SPACE);
    }
    return now;
  }

  private static Application existing(Loaded now, String id) {
    AccessRules rules = now.byId().get(id);
    if (rules == null) {
      throw GatehouseException.forField(
          ErrorCode.NOT_FOUND, "id", "There is no application with the id " + id);
    }
    return rules.application();
  }
}
