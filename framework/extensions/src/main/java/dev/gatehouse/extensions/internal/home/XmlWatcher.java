package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.XmlChoices;
import dev.gatehouse.extensions.internal.jar.JarFiles;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.RecordText;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.TextFiles;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Re-reads the XML file when it changes. The last good version holds, across a restart too. */
public final class XmlWatcher {
  private static final byte[] NO_FILE = "<gatehouse/>".getBytes(StandardCharsets.UTF_8);

  /** The last good version. Its checksum spares a start the loading of the XML parser. */
  public record Kept(String checksum, Map<String, String> classes, @Nullable String warning) {}

  private final Path file;
  private final Path keptFile;
  private final ExtensionRouter router;
  private final DeploymentLog deploymentLog;
  private final SettleTimer<Path> settleTimer = new SettleTimer<>();
  private @Nullable FileStamp handled;
  private @Nullable Kept kept;

  public XmlWatcher(Path home, Path keptFile, ExtensionRouter router, DeploymentLog deploymentLog) {
    this.file = home.resolve(XmlChoices.FILE);
    this.keptFile = keptFile;
    this.router = router;
    this.deploymentLog = deploymentLog;
  }

  public void start() throws IOException {
    try {
      kept = RecordText.read(Files.readString(keptFile), Kept.class);
    } catch (IOException | GatehouseException none) {
      kept = null;
    }
    takeUp(FileStamp.of(file));
  }

  public void scan() throws IOException {
    FileStamp stamp = FileStamp.of(file);
    boolean lasting = settleTimer.hasLasted(file, stamp, SettleTimer.REMOVAL);
    // Editors delete or empty a file on their way to saving it.
    boolean saving = (stamp == null || stamp.size() == 0) && !lasting;
    if (!saving && !Objects.equals(stamp, handled)) {
      takeUp(stamp);
    }
  }

  private void takeUp(@Nullable FileStamp stamp) throws IOException {
    handled = stamp;
    Kept read;
    try (InputStream in =
        stamp == null ? new ByteArrayInputStream(NO_FILE) : Files.newInputStream(file)) {
      read = read(in.readNBytes(TextFiles.MAX_BYTES + 1));
    } catch (NoSuchFileException beingReplaced) {
      show(null);
      return;
    } catch (IOException e) {
      String reason = e instanceof FileSystemException ? e.toString() : e.getMessage();
      String effect =
          kept == null ? "Whatever it would decide is denied" : "Its last good version holds";
      show(XmlChoices.FILE + " is malformed (" + reason + "). " + effect);
      return;
    }
    Kept before = kept;
    kept = read;
    show(read.warning());
    if (!read.equals(before)) {
      audit(before == null ? Map.of() : before.classes(), read);
      Path draft = keptFile.resolveSibling(keptFile.getFileName() + ".tmp");
      Files.move(
          Files.writeString(draft, RecordText.write(read)),
          keptFile,
          StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private Kept read(byte[] bytes) throws IOException {
    String checksum = JarFiles.checksum(new ByteArrayInputStream(bytes));
    if (kept != null && kept.checksum().equals(checksum)) {
      return kept;
    }
    XmlChoices choices = XmlReader.read(bytes);
    return new Kept(checksum, choices.classes(), choices.warning());
  }

  private void audit(Map<String, String> before, Kept now) {
    Set<String> points = new TreeSet<>(before.keySet());
    points.addAll(now.classes().keySet());
    for (String point : points) {
      String was = before.getOrDefault(point, "nothing");
      String is = now.classes().getOrDefault(point, "nothing");
      if (!is.equals(was)) {
        deploymentLog.record(
            new Entry(
                Caller.system("xml"),
                "strategy.configure",
                point,
                "%s names %s in place of %s, sha256 %s"
                    .formatted(XmlChoices.FILE, is, was, now.checksum())));
      }
    }
  }

  private void show(@Nullable String warning) {
    if (warning != null) {
      deploymentLog.warn(warning);
    }
    XmlChoices choices =
        new XmlChoices(kept == null ? Map.of() : kept.classes(), warning, kept == null);
    router.update(inputs -> inputs.withXml(choices));
  }
}
