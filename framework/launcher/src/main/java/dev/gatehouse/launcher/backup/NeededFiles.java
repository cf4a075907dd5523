package dev.gatehouse.launcher.backup;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.TextFiles;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.host.home.SettingFiles;
import dev.gatehouse.launcher.home.Home;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The files outside a backup's usual folders that the settings of the host, its packs and its sync
 * jobs name. One outside the home is not held, since a restore writes nowhere else.
 *
 * @param variables those that the settings name
 */
record NeededFiles(List<String> held, List<String> notHeld, List<String> variables) {
  static NeededFiles of(Home home, @Nullable LastStart origin, List<String> documents)
      throws IOException {
    SettingFiles named = new SettingFiles(home.root());
    for (Map.Entry<String, Path> file : HomeFiles.plain(home).entrySet()) {
      if (file.getKey().matches("(?s)conf/.*\\.properties")) {
        addProperties(named, file.getValue());
      }
    }
    if (origin != null) {
      origin.files().forEach(file -> named.add("file", file));
    }
    JsonFactory json = new JsonFactory();
    for (String document : documents) {
      if (document.startsWith("{")) {
        addJson(named, json, document);
      } else {
        addPackRecord(named, document);
      }
    }
    List<String> held = new ArrayList<>();
    List<String> notHeld = new ArrayList<>();
    for (String path : named.names()) {
      String name = path.replace(File.separatorChar, '/');
      boolean exists = Files.isRegularFile(home.root().resolve(path));
      boolean covered =
          Files.isDirectory(home.root().resolve(path))
              ? HomeFiles.isCovered(name + "/any")
              : exists && HomeFiles.isCovered(name);
      if (exists && HomeFiles.mayBeExtra(name)) {
        held.add(name);
      } else if (!covered) {
        notHeld.add(home.root().resolve(path).toString());
      }
    }
    return new NeededFiles(held, notHeld, named.variables());
  }

  private static void addProperties(SettingFiles named, Path file) {
    try {
      TextFiles.readProperties(file).forEach(named::add);
    } catch (IOException | GatehouseException ignored) {
      // No host takes settings from it either. The file itself is saved.
    }
  }

  private static void addJson(SettingFiles named, JsonFactory json, String document)
      throws IOException {
    try (JsonParser parser = json.createParser(document)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          named.addIfPresent(
              Objects.requireNonNullElse(parser.currentName(), ""), parser.getText());
        }
      }
    } catch (JacksonException ignored) {
      // Then it is no sync job.
    }
  }

  /** A pack is stored as properties, with each setting as a pair {@code N.key, N.value}. */
  private static void addPackRecord(SettingFiles named, String document) throws IOException {
    Properties record = new Properties();
    try {
      record.load(new StringReader(document));
    } catch (IllegalArgumentException otherFormat) {
      return;
    }
    for (String name : record.stringPropertyNames()) {
      if (name.endsWith(".key")) {
        String value = record.getProperty(name.replaceFirst("key$", "value"), "");
        named.addIfPresent(record.getProperty(name), value);
      }
    }
  }
}
