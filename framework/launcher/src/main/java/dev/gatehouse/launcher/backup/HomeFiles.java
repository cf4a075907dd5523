package dev.gatehouse.launcher.backup;

import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Home;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which of a home's files a backup covers, by the names they have in it. */
final class HomeFiles {
  /** The entry that marks a zip file as a backup. */
  static final String MANIFEST = "gatehouse-backup.properties";

  static final String FORMAT = "1";

  /** The entry that holds the embedded database. */
  static final String EMBEDDED = "data/gatehouse.mv.db";

  private static final Pattern DATABASE = Pattern.compile("data/[^/]+\\.mv\\.db");
  private static final Pattern COVERED =
      Pattern.compile("(?s)(conf|extensions|drivers|pack-data)/.+");
  private static final Pattern ESCAPES = Pattern.compile("(?s)(.*[/\\\\])?\\.\\.([/\\\\].*)?");
  private static final Pattern NOT_EXTRA =
      Pattern.compile(
          "(?is)|[./].*/.*|/.*|.*[:\\\\\\n].*|(conf|extensions|drivers|pack-data|data|logs)(/.*)?");

  private HomeFiles() {}

  static boolean isDatabase(String name) {
    return DATABASE.matcher(name).matches();
  }

  /** Whether a restore may write a file of this name. None of these can lie outside the home. */
  static boolean isCovered(String name) {
    return !ESCAPES.matcher(name).matches()
        && (isDatabase(name) || COVERED.matcher(name).matches());
  }

  /**
   * Whether a file that settings name may be held under this name: in the home, but not its own.
   */
  static boolean mayBeExtra(String name) {
    return !ESCAPES.matcher(name).matches() && !NOT_EXTRA.matcher(name).matches();
  }

  /** The configuration, packs, drivers and packs' own folders. */
  static Map<String, Path> plain(Home home) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String folder : List.of("conf", "extensions", "drivers", "pack-data")) {
      files.addAll(Folders.files(home.root().resolve(folder)));
    }
    return byName(home, files.stream());
  }

  /** Those of the named files that are there. */
  static Map<String, Path> existing(Home home, List<String> names) {
    return byName(home, names.stream().map(home.root()::resolve).filter(Files::isRegularFile));
  }

  /** The embedded database's files. */
  static Map<String, Path> database(Home home) throws IOException {
    try (Stream<Path> files = Files.list(home.data())) {
      Map<String, Path> all = byName(home, files);
      all.keySet().removeIf(name -> !isDatabase(name));
      return all;
    }
  }

  private static Map<String, Path> byName(Home home, Stream<Path> files) {
    Map<String, Path> named = new TreeMap<>();
    files.forEach(
        file ->
            named.put(
                home.root().relativize(file).toString().replace(File.separatorChar, '/'), file));
    return named;
  }
}
