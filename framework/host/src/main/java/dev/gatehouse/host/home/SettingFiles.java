package dev.gatehouse.host.home;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Collects the files and variables that settings name. Packs have settings of their own, so it goes
 * by values: one that is or contains the path of a file counts, and so does any under a key that
 * ends in "file" or "store".
 */
public final class SettingFiles {
  private static final Pattern SECRET = Pattern.compile("(?is).*(password|pwd|secret|token)");
  private static final Pattern FILE_KEY = Pattern.compile("(?is)(.*[._-])?(file|store)");
  private static final Pattern FOLDER_KEY =
      Pattern.compile("(?is).*(dir|directory|folder|path|location|tns_admin)");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:(\\w+)}");

  /** What separates the options of a URL, and the items of a list. */
  private static final Pattern SEPARATOR = Pattern.compile("[?&;,()\\s]+");

  /** Such as {@code jdbc:sqlite:} or {@code file://}, but not a drive's letter. */
  private static final Pattern SCHEME = Pattern.compile("^(\\w{2,}:)++(//(?=/))?");

  private static final int LONGEST_VALUE = 8192;

  private final Path home;
  private final Set<String> names = new TreeSet<>();
  private final Set<String> variables = new TreeSet<>();

  public SettingFiles(Path home) {
    this.home = home;
  }

  public void add(String key, String value) {
    add(key, value, FILE_KEY.matcher(key).matches());
  }

  /** For a value that may be no setting at all, and so counts only if the file is there. */
  public void addIfPresent(String key, String value) {
    add(key, value, false);
  }

  private void add(String key, String written, boolean evenIfMissing) {
    String value = written.strip();
    Matcher variable = VARIABLE.matcher(value);
    if (variable.matches()) {
      variables.add(variable.group(1));
      value = System.getenv().getOrDefault(variable.group(1), "");
    }
    if (value.length() > LONGEST_VALUE
        || SECRET.matcher(key).matches()
        || addPath(key, value, false)) {
      return;
    }
    boolean found = false;
    for (String part : SEPARATOR.split(value, -1)) {
      int equals = part.indexOf('=');
      found |= addPart(equals < 0 ? key : part.substring(0, equals), part.substring(equals + 1));
    }
    if (!found && evenIfMissing && !value.contains("${")) {
      addPath(key, value, true);
    }
  }

  private boolean addPart(String key, String part) {
    String path = SCHEME.matcher(part).replaceFirst("");
    // Two slashes begin the name of a machine, and a plain word is too likely to be something else.
    if (SECRET.matcher(key).matches() || path.startsWith("//") || path.matches("[^./\\\\%]*")) {
      return false;
    }
    return addPath(key, path, false)
        || addPath(key, decoded(path), false)
        || (part.startsWith("jdbc:h2:") && addPath(key, path + ".mv.db", false));
  }

  private static String decoded(String path) {
    try {
      return URLDecoder.decode(path, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return path;
    }
  }

  private boolean addPath(String key, String path, boolean evenIfMissing) {
    try {
      Path file = home.resolve(path).normalize();
      if (file.equals(home) || file.getParent() == null) {
        return false;
      }
      boolean counts =
          evenIfMissing
              || Files.isRegularFile(file)
              || (FOLDER_KEY.matcher(key).matches() && Files.isDirectory(file));
      if (counts) {
        names.add((file.startsWith(home) ? home.relativize(file) : file).toString());
      }
      return counts;
    } catch (InvalidPathException noPath) {
      return false;
    }
  }

  /** Those within the home are relative to it. Some may be folders. */
  public List<String> names() {
    return List.copyOf(names);
  }

  /** The variables that stand for values, as <code>${env:NAME}</code>. */
  public List<String> variables() {
    return List.copyOf(variables);
  }
}
