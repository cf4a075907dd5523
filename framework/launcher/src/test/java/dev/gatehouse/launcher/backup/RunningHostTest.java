package dev.gatehouse.launcher.backup;

import static org.junit.Assert.assertArrayEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The copy of its database that a running host sends. */
public class RunningHostTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void aDatabaseBehindALinkIsFoundUnderItsRealName() throws IOException {
    byte[] database = {1, 2, 3};
    Path download = folder.newFile().toPath();
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(download))) {
      zip.putNextEntry(new ZipEntry("production.mv.db"));
      zip.write(database);
    }
    Path copy = download.resolveSibling("gatehouse.mv.db");
    RunningHost.unzipDatabase(download, copy);
    assertArrayEquals(database, Files.readAllBytes(copy));
  }
}
