package dev.gatehouse.launcher.backup;

import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Home;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A private folder for copies of the database. A host's start clears one that was left behind. */
record ScratchFolder(Path folder) implements AutoCloseable {
  static ScratchFolder in(Home home) throws IOException {
    Path scratch = home.data().resolve("tmp");
    Folders.create(scratch);
    return new ScratchFolder(Files.createTempDirectory(scratch, "database"));
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(folder, "trial");
  }

  @Override
  public void close() throws IOException {
    Folders.delete(folder);
  }
}
