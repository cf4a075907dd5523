package dev.gatehouse.excel;

import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.host.Caller;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** The mappings that are kept under a name, for all nodes and all who may import. */
@ProviderType
public interface SavedMappings {
  /** By name, in order. */
  Map<String, ImportMapping> all();

  /** Throws {@code NOT_FOUND} if there is none of that name, as {@link #delete} does. */
  ImportMapping get(String name);

  /**
   * Throws {@code FORBIDDEN}, as {@link #delete} does, for another's mapping, unless the caller is
   * an administrator.
   */
  void save(Caller caller, String name, ImportMapping mapping);

  void delete(Caller caller, String name);
}
