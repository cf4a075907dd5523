package dev.gatehouse.host.state;

import dev.gatehouse.host.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What the command line does with a file of the embedded database that no host has open. The store
 * offers this through {@link java.util.ServiceLoader}, as no framework runs then. An {@link
 * IOException} says what is wrong with the file.
 */
@ProviderType
public interface DatabaseTools {
  /** Fails if the file ends within a write, as one does that was cut short. Changes nothing. */
  void requireWholeEnd(Path file) throws IOException;

  /**
   * Reads the whole file, compacts it, and starts a store on a copy. The file keeps its schema.
   *
   * @param scratch an empty folder
   * @return the shared documents, which hold the settings of packs and sync jobs
   */
  List<String> verify(Path file, Path scratch) throws IOException;

  /**
   * Copies every table to the server that the settings name, in one transaction, and compares the
   * copy. The file is only read.
   *
   * @param scratch an empty folder
   * @param drivers the folder of JDBC drivers
   * @param replace whether a directory that the server holds already may be deleted
   * @return the number of rows in each table
   */
  Map<String, Long> copyToServer(
      Path file, Path scratch, Settings server, Path drivers, boolean replace) throws IOException;
}
