package dev.gatehouse.embed.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Lays out a home. */
public final class HomeFolder {
  /** Exists while a restore is replacing files, and so after one that was cut short. */
  public static final String RESTORE_MARK = "data/restore-unfinished";

  /** Where the web bundle says how the host is reached. */
  public static final String OPERATOR_FILE = "data/operator.properties";

  private static final String XML = "gatehouse-config.xml";

  private HomeFolder() {}

  /** Adds whatever is missing, and leaves alone what is there. */
  public static void fill(Path home) throws IOException {
    // Settings hold passwords too.
    createPrivate(home.resolve("conf"));
    for (String folder : List.of("conf/extensions", "extensions", "drivers", "logs")) {
      create(home.resolve(folder));
    }
    Path xml = home.resolve("conf").resolve(XML);
    if (!Files.exists(xml, LinkOption.NOFOLLOW_LINKS)) {
      try (InputStream template = HomeFolder.class.getResourceAsStream(XML)) {
        Files.copy(Objects.requireNonNull(template), xml);
      }
    }
  }

  /** Creates a folder unless it, or a link to one, is there. */
  public static void create(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  /** Creates a folder for its owner alone. One that exists keeps its permissions. */
  public static void createPrivate(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      restrict(folder);
    }
  }

  /** Shuts everyone but the owner out of a folder. */
  static void restrict(Path folder) throws IOException {
    PosixFileAttributeView posix = Files.getFileAttributeView(folder, PosixFileAttributeView.class);
    AclFileAttributeView acl = Files.getFileAttributeView(folder, AclFileAttributeView.class);
    if (posix != null) {
      posix.setPermissions(PosixFilePermissions.fromString("rwx------"));
    } else if (acl != null) {
      acl.setAcl(
          List.of(
              AclEntry.newBuilder()
                  .setType(AclEntryType.ALLOW)
                  .setPrincipal(acl.getOwner())
                  .setPermissions(AclEntryPermission.values())
                  .setFlags(AclEntryFlag.FILE_INHERIT, AclEntryFlag.DIRECTORY_INHERIT)
                  .build()));
    }
  }

  /** Deletes a folder with all it holds, without following links. */
  public static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}
