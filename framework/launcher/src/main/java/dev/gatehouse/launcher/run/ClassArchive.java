package dev.gatehouse.launcher.run;

import dev.gatehouse.launcher.log.HostLog;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Saves the loaded classes as a class-data archive, which makes later starts quicker. The start
 * script asks for it when it finds none. It is made at the stop, as making it pauses the JVM.
 */
final class ClassArchive {
  private static final int KEPT = 3;

  private ClassArchive() {}

  static void saveIfWanted() {
    String name = System.getProperty("gatehouse.class-archive");
    if (name == null) {
      return;
    }
    Path archive = Path.of(name).toAbsolutePath();
    Path folder = Objects.requireNonNull(archive.getParent());
    // Hosts of one distribution may stop together. One saves, and the others do not wait for it.
    try (FileChannel guard =
        FileChannel.open(
            folder.resolve("saving.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      if (guard.tryLock() != null && !Files.exists(archive)) {
        dropOld(folder);
        save(archive);
      }
    } catch (IOException | JMException | RuntimeException e) {
      LoggerFactory.getLogger(HostLog.FILE_ONLY).info("No class-data archive was saved", e);
    }
  }

  private static void save(Path archive) throws IOException, JMException {
    Path draft = Path.of(archive + ".draft");
    dump(draft);
    // The JVM trusts what it maps, so only a whole archive may ever bear the name.
    draft.toFile().setWritable(true);
    try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      file.force(true);
    }
    Files.move(draft, archive, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void dump(Path file) throws JMException {
    // The JDK announces the dump on standard output, which may be meant to hold JSON alone.
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    ManagementFactory.getPlatformMBeanServer()
        .invoke(
            new ObjectName("com.sun.management:type=DiagnosticCommand"),
            "vmCds",
            new Object[] {new String[] {"dynamic_dump", "\"" + file + "\""}},
            new String[] {String[].class.getName()});
  }

  /**
   * Makes room for one more archive and its class list, and deletes the drafts of hosts that were
   * killed.
   */
  private static void dropOld(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      int kept = 0;
      for (Path file :
          files.sorted(Comparator.comparingLong(one -> -one.toFile().lastModified())).toList()) {
        String name = String.valueOf(file.getFileName());
        if (name.matches("classes-\\d+\\.jsa.*") && (!name.endsWith(".jsa") || ++kept >= KEPT)) {
          Files.deleteIfExists(file);
          if (name.endsWith(".jsa")) {
            Files.deleteIfExists(folder.resolve(name.replace(".jsa", ".txt")));
          }
        }
      }
    }
  }
}
