package dev.gatehouse.host;

import java.nio.file.Path;
import org.osgi.annotation.versioning.ProviderType;

/** The running host: its folders and settings. */
@ProviderType
public interface Host {
  /** The id of the OSGi condition the launcher registers once every core component is active. */
  String CORE_STARTED = "gatehouse.core.started";

  /** The id of the OSGi condition that holds once the packs have started; requests wait for it. */
  String PACKS_STARTED = "gatehouse.packs.started";

  /** The framework property that lists the keys set by whoever started the host. */
  String GIVEN_KEYS = "gatehouse.given-keys";

  /** Marks a service or a package that an embedding application hands to packs. */
  String OF_APPLICATION = "gatehouse.application";

  /**
   * The home, holding {@code conf}, {@code extensions}, {@code drivers}, {@code data} and {@code
   * logs}.
   */
  Path home();

  /** A folder for temporary files, emptied at each start. */
  Path scratch();

  /** Names this node among those that share a database. It stays the same across restarts. */
  String nodeId();

  Settings settings();
}
