package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.extensions.internal.state.RecordText;
import dev.gatehouse.host.TextFiles;
import dev.gatehouse.host.state.SharedState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What has been taken up from this home's folders. Only a change to a file is an order, so a file
 * that merely lies there never undoes a rollback, an undeploy or a setting made elsewhere. It is
 * kept in the database, so that a home pointed at another database deploys its files afresh.
 */
public final class SeenHomeFiles {
  private static final String SPACE = "extension-homes";

  /** A jar file that has been dealt with, whether or not it started. */
  public record Jar(String fileName, String checksum, String pack) {}

  /** The stored form; the settings are by pack. */
  public record Stored(List<Jar> jars, Map<String, Map<String, String>> settings) {}

  private final SharedState shared;
  private final String id;
  private Stored stored = new Stored(List.of(), Map.of());
  private List<Stored> elders = List.of();

  /** The file holds the home's id, and is written if it is missing. */
  public SeenHomeFiles(SharedState shared, Path idFile) throws IOException {
    this.shared = shared;
    if (!Files.exists(idFile) || Files.size(idFile) == 0) {
      Files.writeString(idFile, UUID.randomUUID() + "\n");
    }
    id = TextFiles.read(idFile).strip();
  }

  String id() {
    return id;
  }

  synchronized void load() {
    SharedState.Document own = shared.get(SPACE, id);
    if (own != null) {
      stored = RecordText.read(own.text(), Stored.class);
    } else {
      elders =
          shared.list(SPACE, "").stream()
              .map(d -> RecordText.read(d.text(), Stored.class))
              .toList();
    }
  }

  /** Ends the first look at a new home, after which each new file is an order. */
  synchronized void forgetOtherHomes() {
    elders = List.of();
  }

  /** In a new home, such as a restored one or a copy: what another home made of the same jar. */
  synchronized @Nullable Jar inherited(String checksum) {
    return elders.stream()
        .flatMap(elder -> elder.jars().stream())
        .filter(jar -> jar.checksum().equals(checksum))
        .findFirst()
        .orElse(null);
  }

  synchronized boolean isInherited(String pack, Map<String, String> settings) {
    return elders.stream().anyMatch(elder -> settings.equals(elder.settings().get(pack)));
  }

  synchronized List<Jar> jars() {
    return stored.jars();
  }

  synchronized Map<String, Map<String, String>> settings() {
    return stored.settings();
  }

  synchronized void editJars(Consumer<List<Jar>> edit) {
    List<Jar> jars = new ArrayList<>(stored.jars());
    edit.accept(jars);
    save(new Stored(List.copyOf(jars), stored.settings()));
  }

  synchronized void putSettings(String pack, Map<String, String> values) {
    Map<String, Map<String, String>> all = new TreeMap<>(stored.settings());
    all.put(pack, values);
    all.remove(pack, Map.of());
    save(new Stored(stored.jars(), all));
  }

  private void save(Stored next) {
    if (!next.equals(stored)) {
      shared.put(SPACE, id, RecordText.write(next));
      stored = next;
    }
  }
}
