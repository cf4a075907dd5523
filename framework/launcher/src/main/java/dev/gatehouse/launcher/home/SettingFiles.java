package dev.gatehouse.launcher.home;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Collects the files that settings name. Packs have settings of their own, so it goes by values:
 * one that is the path of a file counts, and so does any under a key that ends in "file" or
 * "store".
 */
public final class SettingFiles {
  private static final Pattern SECRET = Pattern.compile("(?is).*(password|secret|token)");
  private static final Pattern FILE_KEY = Pattern.compile("(?is)(.*[._-])?(file|store)");

  private final Home home;
  private final Set<String> names = new TreeSet<>();

  public SettingFiles(Home home) {
    this.home = home;
  }

  public void add(String key, String value) {
    add(key, value, FILE_KEY.matcher(key).matches());
  }

  /** For a value that may be no setting at all, and so counts only if the file is there. */
  public void addIfPresent(String key, String value) {
    add(key, value, false);
  }

  private void add(String key, String value, boolean evenIfMissing) {
    if (value.isBlank() || value.contains("${") || SECRET.matcher(key).matches()) {
      return;
    }
    try {
      Path file = home.root().resolve(value.strip()).normalize();
      if (evenIfMissing || Files.isRegularFile(file)) {
        names.add((file.startsWith(home.root()) ? home.root().relativize(file) : file).toString());
      }
    } catch (InvalidPathException ignored) {
      // Then it names no file.
    }
  }

  /** Those within the home are relative to it. */
  public List<String> names() {
    return List.copyOf(names);
  }
}
