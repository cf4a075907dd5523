package dev.gatehouse.excel.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.excel.SavedMappings;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.users.login.FunctionGuard;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Keeps each mapping as a JSON document in the shared state. A mapping is applied with the rights
 * of whoever uses it, and can turn any column into passwords or roles, so not all who may import
 * may change it.
 */
@Component
public final class MappingStore implements SavedMappings {
  private static final String SPACE = "import-mappings";
  private static final int MAX_MAPPINGS = 200;
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}]([\\p{L}\\p{N} ._-]{0,62}[\\p{L}\\p{N}])?");

  /**
   * The stored document.
   *
   * @param savedBy the user who saved it last, or null for a trusted caller
   */
  record Saved(@Nullable String savedBy, ImportMapping mapping) {}

  private final SharedState state;
  private final AuditLog audit;
  private final FunctionGuard guard;

  @Activate
  public MappingStore(
      @Reference SharedState state, @Reference AuditLog audit, @Reference FunctionGuard guard) {
    this.guard = guard;
    this.state = state;
    this.audit = audit;
  }

  @Override
  public Map<String, ImportMapping> all() {
    Map<String, ImportMapping> all = new LinkedHashMap<>();
    JsonMapper json = new JsonMapper();
    state
        .list(SPACE, "")
        .forEach(document -> all.put(document.key(), read(json, document).mapping()));
    return all;
  }

  @Override
  public ImportMapping get(String name) {
    return read(new JsonMapper(), stored(name)).mapping();
  }

  @Override
  public void save(Caller caller, String name, ImportMapping mapping) {
    String text = new JsonMapper().valueToTree(new Saved(caller.userId(), mapping)).toString();
    List<AuditLog.Entry> event =
        List.of(
            new AuditLog.Entry(
                caller,
                "import.mapping.save",
                checked(name),
                mapping.columns().size() + " columns"));
    SharedState.Document old;
    do {
      old = state.get(SPACE, name);
      if (old != null) {
        requireOwner(caller, old);
      } else if (state.list(SPACE, "").size() >= MAX_MAPPINGS) {
        throw new GatehouseException(
            ErrorCode.CONFLICT, MAX_MAPPINGS + " mappings are saved already; delete one first");
      }
    } while (!state.replace(SPACE, name, old == null ? 0 : old.revision(), text, event));
  }

  @Override
  public void delete(Caller caller, String name) {
    requireOwner(caller, stored(name));
    caller.confirm();
    if (!state.delete(SPACE, name)) {
      throw missing(name);
    }
    audit.record(caller, "import.mapping.delete", name, "");
  }

  private SharedState.Document stored(String name) {
    SharedState.Document document = state.get(SPACE, checked(name));
    if (document == null) {
      throw missing(name);
    }
    return document;
  }

  private void requireOwner(Caller caller, SharedState.Document document) {
    String owner = read(new JsonMapper(), document).savedBy();
    if (!guard.isAdmin(caller) && (owner == null || !owner.equals(caller.userId()))) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN,
          "Only whoever saved the mapping '"
              + document.key()
              + "', or an administrator, may replace or delete it; save yours under another name");
    }
  }

  private static Saved read(JsonMapper json, SharedState.Document document) {
    try {
      return json.readValue(document.text(), Saved.class);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String checked(String name) {
    if (!NAME.matcher(name).matches()) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "name",
          "A mapping's name has 1 to 64 letters and digits, with spaces, dots, hyphens or underscores between them");
    }
    return name;
  }

  private static GatehouseException missing(String name) {
    return new GatehouseException(ErrorCode.NOT_FOUND, "No mapping is saved as '" + name + "'");
  }
}
