package dev.gatehouse.store.internal.db;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import org.h2.store.fs.FilePath;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class UninterruptibleFilesTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void itReadsWritesAndTruncatesAsTheJdksChannelDoes() throws IOException {
    Path ours = folder.newFile().toPath();
    Path plain = folder.newFile().toPath();
    Random random = new Random(1);
    try (FileChannel file = open(ours);
        FileChannel model =
            FileChannel.open(plain, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      for (int step = 0; step < 300; step++) {
        long position = random.nextInt(400_000);
        byte[] bytes = new byte[1 + random.nextInt(1 << random.nextInt(19))];
        random.nextBytes(bytes);
        switch (random.nextInt(5)) {
          case 0 -> assertEquals(model.truncate(position).size(), file.truncate(position).size());
          case 1, 2 ->
              assertEquals(
                  model.write(ByteBuffer.wrap(bytes).position(1), position),
                  file.write(ByteBuffer.wrap(bytes).position(1), position));
          default ->
              assertEquals(read(model, position, bytes.length), read(file, position, bytes.length));
        }
      }
    }
    assertArrayEquals(Files.readAllBytes(plain), Files.readAllBytes(ours));
  }

  @Test
  public void anInterruptedThreadKeepsItsInterruptAndTheFileItsLock() throws IOException {
    Path path = folder.newFile().toPath();
    try (FileChannel file = open(path);
        FileChannel other = open(path)) {
      Thread.currentThread().interrupt();
      try {
        assertNotNull(file.tryLock());
        file.write(ByteBuffer.wrap(new byte[] {1, 2, 3}), 0);
        file.force(true);
        file.truncate(2);
        assertEquals(ByteBuffer.wrap(new byte[] {1, 2}), read(file, 0, 3));
      } finally {
        assertTrue(Thread.interrupted());
      }
      assertThrows(OverlappingFileLockException.class, other::tryLock);
    }
  }

  private static FileChannel open(Path path) throws IOException {
    return FilePath.get(UninterruptibleFiles.nameOf(path.toString())).open("rw");
  }

  private static ByteBuffer read(FileChannel file, long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    int count = 0;
    while (count >= 0 && bytes.hasRemaining()) {
      count = file.read(bytes, position + bytes.position());
    }
    return bytes.flip();
  }
}
