package dev.gatehouse.embed.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * One host's hold on a home. The operating system ends it with the process, so a crash leaves
 * nothing to clean up.
 */
public final class HomeClaim implements AutoCloseable {
  // Two bytes are locked, so that asking whether a home is in use never makes a start fail.
  // They lie past the process id, which Windows would otherwise keep from being read.
  private static final long CLAIM = 100;
  private static final long SIGN = 101;

  private final FileChannel guard;
  private final FileChannel lock;

  private HomeClaim(FileChannel guard, FileChannel lock) {
    this.guard = guard;
    this.lock = lock;
  }

  /** Takes the home, creating its owner-only data folder. */
  public static HomeClaim take(Path home) throws IOException {
    HomeFolder.create(home.resolve("data"));
    HomeFolder.restrict(home.resolve("data"));
    FileChannel guard = guard(home);
    HomeClaim claim = new HomeClaim(guard, open(file(home)));
    try {
      claim.sign(home);
      return claim;
    } catch (IOException | RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  /**
   * Closing any channel to a file drops all of this process's locks on it. So a second host in this
   * process is turned away by another file, before it has opened the real one.
   */
  private static FileChannel guard(Path home) throws IOException {
    FileChannel guard = open(home.resolve("data/home.guard"));
    try {
      guard.tryLock(0, 1, true);
      return guard;
    } catch (OverlappingFileLockException e) {
      guard.close();
      throw StartFailures.because(
          "The home "
              + home
              + " is in use by another Gatehouse in this process. Close that first, or choose another home");
    }
  }

  private void sign(Path home) throws IOException {
    if (lock.tryLock(CLAIM, 1, false) == null) {
      throw StartFailures.because(
          "The home "
              + home
              + " is in use by process "
              + Files.readString(file(home)).strip()
              + ". Stop it, or choose another home with --home");
    }
    Files.deleteIfExists(home.resolve(HomeFolder.OPERATOR_FILE));
    lock.lock(SIGN, 1, false);
    lock.truncate(0).write(StandardCharsets.US_ASCII.encode(ProcessHandle.current().pid() + "\n"));
  }

  /** Whether another process holds the home. Threads take turns, as their locks may not overlap. */
  public static synchronized boolean isHeld(Path home) throws IOException {
    if (!Files.exists(file(home))) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(file(home), StandardOpenOption.READ)) {
      return channel.tryLock(SIGN, 1, true) == null;
    }
  }

  private static FileChannel open(Path file) throws IOException {
    return FileChannel.open(
        file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
  }

  private static Path file(Path home) {
    return home.resolve("data/home.lock");
  }

  @Override
  public void close() throws IOException {
    try (guard) {
      lock.close();
    }
  }
}
