package dev.gatehouse.host.internal;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.LoggerFactory;

/** Writes and checks {@code gatehouse.properties} by what the bundles declare. */
final class SettingsFile {
  private static final String PREAMBLE =
      """
      # This host's settings, in UTF-8, with their defaults. They are read at start.
      # A variable overrides each: GATEHOUSE_HTTP_PORT stands for http.port. See docs/reference/configuration.md.
      """;

  private final StringBuilder template = new StringBuilder(PREAMBLE);
  private final Map<String, List<String>> namesByArea = new TreeMap<>();

  SettingsFile(List<Class<?>> declarations) {
    for (Class<?> owner : declarations) {
      template
          .append("\n# ")
          .append(owner.getAnnotation(DeclaresSettings.class).value())
          .append('\n');
      for (Field field : owner.getFields()) {
        if (constant(field) instanceof Setting<?> setting) {
          template
              .append('#')
              .append(setting.key())
              .append('=')
              .append(setting.fallback())
              .append('\n');
          String[] parts = setting.key().split("\\.", 2);
          namesByArea.computeIfAbsent(parts[0], area -> new ArrayList<>()).add(parts[1]);
        }
      }
    }
  }

  /** The bundles need not have started. One that cannot is reported by whoever starts it. */
  static SettingsFile declaredBy(Bundle... bundles) {
    List<Class<?>> declarations = new ArrayList<>();
    for (Bundle bundle : bundles) {
      String names = bundle.getHeaders("").get(DeclaresSettings.HEADER);
      for (String name : names == null ? List.<String>of() : List.of(names.split(","))) {
        try {
          declarations.add(bundle.loadClass(name));
        } catch (ClassNotFoundException e) {
          LoggerFactory.getLogger(SettingsFile.class)
              .warn(
                  "The settings of {} cannot be listed: {}",
                  bundle.getSymbolicName(),
                  e.toString());
        }
      }
    }
    declarations.sort(Comparator.comparing(Class::getName));
    return new SettingsFile(declarations);
  }

  /** Reads the file and warns of its mistakes. A missing one is written, with every key unset. */
  Map<String, String> open(Path file) throws IOException {
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, template);
    }
    Map<String, String> written = Files.exists(file) ? TextFiles.readProperties(file) : Map.of();
    written.forEach((key, value) -> check(String.valueOf(file.getFileName()), key, value));
    return written;
  }

  /** Warns of a setting that looks wrong. */
  void check(String where, String key, String value) {
    String complaint = complaint(key, value);
    if (complaint != null) {
      LoggerFactory.getLogger(SettingsFile.class).warn("{}: {}", where, complaint);
    }
  }

  /** What to tell the operator about a line of the file, or null if it looks right. */
  @Nullable String complaint(String key, String value) {
    String[] parts = key.split("\\.", 2);
    List<String> names = namesByArea.get(parts[0]);
    if (names == null || parts.length < 2) {
      // Not quoted: a password that slipped onto a line of its own reads as a key.
      return "A key that starts with none of " + namesByArea.keySet() + " is ignored";
    }
    if (!names.contains(parts[1])) {
      return "The unknown key " + key + " is ignored; those under " + parts[0] + " are " + names;
    }
    return value.matches("\".*\"|'.*'")
        ? "The quotes around the value of "
            + key
            + " count as part of it; remove them unless that is meant"
        : null;
  }

  private static Object constant(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("The class that declares " + field + " must be public", e);
    }
  }
}
