package dev.gatehouse.store.internal.db;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import org.h2.store.fs.FileBaseDefault;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;
import org.jspecify.annotations.Nullable;

/**
 * An H2 file system that interrupts do not affect. With the default one, an interrupted thread
 * closes the file for all. H2's own remedy, {@code async:}, changes threads for every page.
 */
public final class UninterruptibleFiles extends FilePathWrapper {
  private static final String SCHEME = "uninterruptible";

  static {
    FilePath.register(new UninterruptibleFiles());
  }

  /** The name under which H2 opens a path in this way. */
  static String nameOf(String path) {
    return SCHEME + ":" + path;
  }

  @Override
  public String getScheme() {
    return SCHEME;
  }

  @Override
  public FileChannel open(String mode) throws IOException {
    String path = getBase().toString();
    return new OpenFile(path, new RandomAccessFile(path, mode));
  }

  private static final class OpenFile extends FileBaseDefault {
    /** The JDK copies all that one call reads or writes into native memory. */
    private static final int MOST_AT_ONCE = 64 << 10;

    private final String path;
    private final RandomAccessFile file;

    OpenFile(String path, RandomAccessFile file) {
      this.path = path;
      this.file = file;
    }

    @Override
    public synchronized int read(ByteBuffer target, long position) throws IOException {
      byte[] bytes = new byte[Math.min(MOST_AT_ONCE, target.remaining())];
      file.seek(position);
      int count = file.read(bytes);
      target.put(bytes, 0, Math.max(0, count));
      return count;
    }

    @Override
    public synchronized int write(ByteBuffer source, long position) throws IOException {
      int count = source.remaining();
      byte[] bytes = new byte[Math.min(MOST_AT_ONCE, count)];
      file.seek(position);
      while (source.hasRemaining()) {
        int part = Math.min(bytes.length, source.remaining());
        source.get(bytes, 0, part);
        file.write(bytes, 0, part);
      }
      return count;
    }

    @Override
    public synchronized long size() throws IOException {
      return file.length();
    }

    @Override
    protected void implTruncate(long length) throws IOException {
      if (length < file.length()) {
        file.setLength(length);
      }
    }

    @Override
    public void force(boolean metaData) throws IOException {
      file.getFD().sync();
    }

    /** Unlike the channel's other methods, this one never waits, and so ignores interrupts. */
    @Override
    public @Nullable FileLock tryLock(long position, long size, boolean shared) throws IOException {
      return file.getChannel().tryLock(position, size, shared);
    }

    @Override
    protected synchronized void implCloseChannel() throws IOException {
      file.close();
    }

    @Override
    public String toString() {
      return path;
    }
  }
}
