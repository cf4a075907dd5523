package dev.gatehouse.launcher.home;

import dev.gatehouse.embed.internal.HomeFolder;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Work on whole folders. */
public final class Folders {
  private Folders() {}

  /** Creates a folder unless it, or a link to one, is there. */
  public static void create(Path folder) throws IOException {
    HomeFolder.create(folder);
  }

  /** Creates a folder for its owner alone. One that exists keeps its permissions. */
  public static void createPrivate(Path folder) throws IOException {
    HomeFolder.createPrivate(folder);
  }

  /** The files at any depth, following links; none if the folder is missing. */
  public static List<Path> files(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** Deletes a folder with all it holds, without following links. */
  public static void delete(Path folder) throws IOException {
    HomeFolder.delete(folder);
  }
}
