package dev.gatehouse.extensions.internal.jar;

import dev.gatehouse.host.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.util.HexFormat;

/** What can be told of a jar from its raw bytes. */
public final class JarFiles {
  private static final int END_RECORD = 0x06054b50;
  private static final int END_RECORD_BYTES = 22;
  private static final int ZIP64_LOCATOR = 0x07064b50;
  private static final int ZIP64_LOCATOR_BYTES = 20;

  private JarFiles() {}

  /**
   * Whether the file ends in its own table of contents. Opening it is no proof: cut short after an
   * embedded library, a jar opens as that library.
   */
  public static boolean isWhole(Path file) throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      long length = in.length();
      byte[] bytes = new byte[(int) Math.min(length, 0xFFFF + END_RECORD_BYTES)];
      long start = length - bytes.length;
      in.seek(start);
      in.readFully(bytes);
      ByteBuffer tail = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      for (int at = bytes.length - END_RECORD_BYTES; at >= 0; at--) {
        if (tail.getInt(at) == END_RECORD
            && at + END_RECORD_BYTES + Short.toUnsignedInt(tail.getShort(at + 20))
                == bytes.length) {
          long tableEnd =
              Integer.toUnsignedLong(tail.getInt(at + 12))
                  + Integer.toUnsignedLong(tail.getInt(at + 16));
          return tableEnd == start + at
              || (at >= ZIP64_LOCATOR_BYTES
                  && tail.getInt(at - ZIP64_LOCATOR_BYTES) == ZIP64_LOCATOR);
        }
      }
      return false;
    } catch (java.io.EOFException shrunk) {
      return false;
    }
  }

  /** Whether the file is the beginning of a jar, or is empty. */
  public static boolean isUnfinished(Path file) throws IOException {
    return Files.size(file) < 2 || (startsAsZip(file) && !isWhole(file));
  }

  static boolean startsAsZip(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.read() == 'P' && in.read() == 'K';
    }
  }

  /** The file's SHA-256, in hexadecimal. */
  public static String checksum(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return checksum(in);
    }
  }

  public static String checksum(InputStream content) throws IOException {
    try (DigestInputStream in = new DigestInputStream(content, Sha256.newDigest())) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    }
  }
}
