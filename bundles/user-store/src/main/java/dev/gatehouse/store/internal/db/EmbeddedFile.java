package dev.gatehouse.store.internal.db;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The embedded database's file, while H2 does not have it open.
 *
 * <p>H2 writes each commit as a chunk. When 2.5.252 puts a chunk into freed space, it updates the
 * file's header to name the chunk before, so after a crash it does not find the newest. It always
 * finds a chunk at the file's end. So we only ever let it append, and win space back by writing a
 * new file that replaces the old one in one step.
 */
public final class EmbeddedFile {
  /** In H2's slot for an application's own version: nothing was ever put into freed space. */
  private static final int APPEND_ONLY = 1;

  private static final String SUFFIX = ".mv.db";
  private static final int FOOTER_BYTES = 128;
  private static final Pattern FOOTER = Pattern.compile("chunk:.*,version:(\\p{XDigit}{1,15}),");
  private static final int BLOCK = 4096;
  private static final Pattern CHUNK =
      Pattern.compile("chunk:.*,time:(\\p{XDigit}{1,15}),.*\\bversion:(\\p{XDigit}{1,15})\\b");
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedFile.class);

  /**
   * What opening found.
   *
   * @param reached the number of the commit that it opened at
   * @param named the number of the commit that the file's header names
   */
  private record Header(boolean appendOnly, boolean closedCleanly, long reached, long named) {}

  private final Path path;

  public EmbeddedFile(Path path) {
    this.path = path.toAbsolutePath();
  }

  public static EmbeddedFile in(Path home) {
    return new EmbeddedFile(home.resolve("data/gatehouse" + SUFFIX));
  }

  public Path path() {
    return path;
  }

  public String url() {
    String name = path.toString();
    if (name.contains(";")) {
      throw new GatehouseException(
          ErrorCode.INVALID,
          "The embedded database cannot live under a path with a semicolon; move the home of "
              + path);
    }
    return "jdbc:h2:"
        + UninterruptibleFiles.nameOf(name.substring(0, name.length() - SUFFIX.length()))
        + ";REUSE_SPACE=FALSE;MAX_COMPACT_TIME=0;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0"
        + ";LAZY_QUERY_EXECUTION=TRUE;QUERY_CACHE_SIZE=64";
  }

  long size() {
    return path.toFile().length();
  }

  /** Creates the file, or makes one that was written otherwise fit for appending. */
  void prepare() throws IOException {
    if (!target().toString().endsWith(SUFFIX)) {
      // H2 follows the link, cuts as many characters off, and opens whatever that names.
      throw new GatehouseException(
          ErrorCode.INVALID,
          "The embedded database %s links to %s; give that file a name that ends in %s"
              .formatted(path, target(), SUFFIX));
    }
    deleteDrafts();
    if (size() == 0) {
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        // To start afresh would hide the loss, and offer a new administrator's account.
        throw new IOException("the file is empty or a broken link; delete it only to begin anew");
      }
      Files.createDirectories(folder());
      mark(draft());
      replaceBy(draft());
      return;
    }
    Header header = header(open(path));
    if (header.closedCleanly()) {
      requireCommit(header, header.named());
    } else if (header.appendOnly() && header.reached() < lastCommit()) {
      LOG.warn(
          "The last {} commits in {} cannot be read. A power failure can do that to commits that"
              + " were never acknowledged; if there was none, the file is damaged: restore a backup",
          lastCommit() - header.reached(),
          path);
    }
    if (!header.appendOnly()) {
      rebuild(header, true);
    }
  }

  /** Reads every page and drops the unused ones. For a copy, which any version may open later. */
  public void verifyAndCompact() throws IOException {
    if (size() == 0) {
      throw new IOException("the file is empty");
    }
    Header header = header(open(path));
    requireCommit(header, Math.max(header.named(), header.appendOnly() ? lastCommit() : 0));
    rebuild(header, false);
  }

  /** Fails if the file ends within a chunk. H2 would take that for a crash, and drop the rest. */
  public void requireWholeEnd() throws IOException {
    if (lastCommit() < 0) {
      throw new IOException("the file ends in the middle of a write");
    }
  }

  /** The number of the commit that ends the file, or -1 if none does. */
  private long lastCommit() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(FOOTER_BYTES);
    try (FileChannel file = FileChannel.open(path)) {
      file.read(bytes, Math.max(0, file.size() - FOOTER_BYTES));
    }
    Matcher footer = FOOTER.matcher(new String(bytes.array(), StandardCharsets.ISO_8859_1));
    return footer.lookingAt() ? Long.parseLong(footer.group(1), 16) : -1;
  }

  /** Replaces the file by one without unused pages. After a failure it is as it was. */
  void compact() throws IOException {
    compactFrom(path);
  }

  private void rebuild(Header header, boolean mark) throws IOException {
    try {
      Files.copy(path, scanCopy(), StandardCopyOption.REPLACE_EXISTING);
      // Only a scan of the whole file finds a commit that the header does not lead to. But what an
      // earlier crash lost may lie there too, and must not replace what was committed since.
      if (!header.closedCleanly()
          && !header.appendOnly()
          && timeOf(header(open(path).recoveryMode()).reached()) >= timeOf(header.reached())) {
        open(scanCopy()).recoveryMode().open().close();
      }
      if (mark) {
        mark(scanCopy());
      }
      compactFrom(scanCopy());
    } catch (RuntimeException e) {
      throw failure(e);
    } finally {
      deleteDrafts();
    }
  }

  /** When the latest chunk with this commit's number was written. H2's API does not tell. */
  private long timeOf(long commit) throws IOException {
    long time = 0;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path), 1 << 20)) {
      for (byte[] block = in.readNBytes(BLOCK);
          block.length == BLOCK;
          block = in.readNBytes(BLOCK)) {
        Matcher chunk = CHUNK.matcher(new String(block, 0, 256, StandardCharsets.ISO_8859_1));
        if (chunk.lookingAt() && Long.parseLong(chunk.group(2), 16) == commit) {
          time = Math.max(time, Long.parseLong(chunk.group(1), 16));
        }
      }
    }
    return time;
  }

  private void compactFrom(Path source) throws IOException {
    try {
      MVStore.compact(source.toString(), draft().toString(), false, null);
      replaceBy(draft());
    } catch (RuntimeException e) {
      throw failure(e);
    } finally {
      Files.deleteIfExists(draft());
    }
  }

  private static Header header(MVStore.Builder file) throws IOException {
    try (MVStore store = file.readOnly().open()) {
      Map<String, Object> header = store.getStoreHeader();
      return new Header(
          store.getStoreVersion() == APPEND_ONLY,
          header.containsKey("clean"),
          store.getCurrentVersion(),
          DataUtils.readHexLong(header, "version", 0));
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  /** H2 would go back to an older commit without a word, and revoked rights would return. */
  private static void requireCommit(Header header, long commit) throws IOException {
    if (header.reached() < commit) {
      throw new IOException("the file is cut short or overwritten, and lacks its last commits");
    }
  }

  private static void mark(Path file) throws IOException {
    try (MVStore store = open(file).open()) {
      store.setReuseSpace(false);
      store.setStoreVersion(APPEND_ONLY);
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  private static MVStore.Builder open(Path file) {
    return new MVStore.Builder().fileName(file.toString()).autoCommitDisabled();
  }

  private void replaceBy(Path draft) throws IOException {
    try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      file.force(true);
    }
    if (Files.exists(path) && isPosix()) {
      Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(path));
    }
    Files.move(draft, target(), StandardCopyOption.ATOMIC_MOVE);
    // Or a power failure could bring the old file back. Windows cannot open a folder.
    if (isPosix()) {
      try (FileChannel folder = FileChannel.open(folder())) {
        folder.force(true);
      }
    }
  }

  private void deleteDrafts() throws IOException {
    Files.deleteIfExists(draft());
    Files.deleteIfExists(scanCopy());
  }

  private boolean isPosix() {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /** Behind a link, say to another volume, the file is replaced where it lies. */
  private Path target() throws IOException {
    return Files.exists(path) ? path.toRealPath() : path;
  }

  private Path folder() throws IOException {
    return target().resolveSibling(".");
  }

  private Path draft() throws IOException {
    return target().resolveSibling(path.getFileName() + ".draft");
  }

  private Path scanCopy() throws IOException {
    return target().resolveSibling(path.getFileName() + ".scan");
  }

  private static IOException failure(RuntimeException e) {
    return new IOException(rootCause(e), e);
  }

  /** H2 wraps the words that matter, such as "No space left on device", several times over. */
  static String rootCause(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root.getMessage() == null ? root.toString() : root.getMessage();
  }
}
