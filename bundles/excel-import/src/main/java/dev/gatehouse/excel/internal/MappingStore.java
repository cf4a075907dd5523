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
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Keeps each mapping as a JSON document in the shared state. */
@Component
public final class MappingStore implements SavedMappings {
  private static final String SPACE = "import-mappings";
  private static final int MAX_MAPPINGS = 200;
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}]([\\p{L}\\p{N} ._-]{0,62}[\\p{L}\\p{N}])?");

  private final SharedState state;
  private final AuditLog audit;

  @Activate
  public MappingStore(@Reference SharedState state, @Reference AuditLog audit) {
    this.state = state;
    this.audit = audit;
  }

  @Override
  public Map<String, ImportMapping> all() {
    Map<String, ImportMapping> all = new LinkedHashMap<>();
    JsonMapper json = new JsonMapper();
    state.list(SPACE, "").forEach(document -> all.put(document.key(), read(json, document)));
    return all;
  }

  @Override
  public ImportMapping get(String name) {
    SharedState.Document document = state.get(SPACE, checked(name));
    if (document == null) {
      throw missing(name);
    }
    return read(new JsonMapper(), document);
  }

  @Override
  public void save(Caller caller, String name, ImportMapping mapping) {
    String text = new JsonMapper().valueToTree(mapping).toString();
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
      if (old == null && state.list(SPACE, "").size() >= MAX_MAPPINGS) {
        throw new GatehouseException(
            ErrorCode.CONFLICT, MAX_MAPPINGS + " mappings are saved already; delete one first");
      }
    } while (!state.replace(SPACE, name, old == null ? 0 : old.revision(), text, event));
  }

  @Override
  public void delete(Caller caller, String name) {
    if (!state.delete(SPACE, checked(name))) {
      throw missing(name);
    }
    audit.record(caller, "import.mapping.delete", name, "");
  }

  private static ImportMapping read(JsonMapper json, SharedState.Document document) {
    try {
      return json.readValue(document.text(), ImportMapping.class);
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
