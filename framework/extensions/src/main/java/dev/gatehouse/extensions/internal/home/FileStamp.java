package dev.gatehouse.extensions.internal.home;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells that a file has changed without reading it.
 *
 * @param file as it was listed, since a name in another encoding does not lead back to it
 * @param size -1 if the file cannot be looked at, which is not the same as its being gone
 * @param written changes when the file is written or replaced
 * @param touched also changes when a copy keeps the old time, but so it does for a new owner
 */
record FileStamp(Path file, long size, String written, String touched) {
  /** Null if there is no such file. */
  static @Nullable FileStamp of(Path file) {
    try {
      BasicFileAttributes basic = Files.readAttributes(file, BasicFileAttributes.class);
      if (!basic.isRegularFile()) {
        return null;
      }
      boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
      return new FileStamp(
          file,
          basic.size(),
          basic.lastModifiedTime() + " " + basic.fileKey(),
          unix ? Files.getAttribute(file, "unix:ctime").toString() : "");
    } catch (NoSuchFileException e) {
      return null;
    } catch (IOException e) {
      return new FileStamp(file, -1, e.toString(), "");
    }
  }

  /** The files in a folder, by name. A folder that cannot be listed is not an empty one. */
  static Map<String, FileStamp> ofAll(Path folder) throws IOException {
    Map<String, FileStamp> stamps = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        FileStamp stamp = of(file);
        if (stamp != null) {
          stamps.put(file.getFileName().toString(), stamp);
        }
      }
    }
    return stamps;
  }

  /** Whether the name has the ending, and is not one that tools give to their working copies. */
  static boolean isFinalName(String fileName, String ending) {
    return fileName.toLowerCase(Locale.ROOT).endsWith(ending)
        && ".~#".indexOf(fileName.charAt(0)) < 0;
  }
}
