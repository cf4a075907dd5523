package dev.gatehouse.users.internal.login;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** A value of {@code c_userpwd}, parsed. Nothing here bounds the work that matching takes. */
sealed interface StoredPassword {
  /** Whether these UTF-8 bytes are the password. */
  boolean matches(byte[] password);

  /** The heap that {@link #matches} takes, in KiB. */
  default int memoryKib() {
    return 0;
  }

  /** Whether it is at least as strong as what Gatehouse writes. */
  default boolean strong() {
    return false;
  }

  static byte[] utf8(char[] password) {
    ByteBuffer encoded = StandardCharsets.UTF_8.encode(CharBuffer.wrap(password));
    byte[] bytes = new byte[encoded.remaining()];
    encoded.get(bytes);
    Arrays.fill(encoded.array(), (byte) 0);
    return bytes;
  }

  /** A value that no password matches. */
  record Unusable(String problem) implements StoredPassword {
    @Override
    public boolean matches(byte[] password) {
      return false;
    }
  }

  /** Argon2 in any variant; the type and version are Bouncy Castle's constants. */
  record Argon2(
      int type, int version, int memoryKib, int passes, int lanes, byte[] salt, byte[] hash)
      implements StoredPassword {
    // OWASP's recommendation for Argon2id: 19 MiB, two passes, one lane.
    static final int MEMORY_KIB = 19 * 1024;
    private static final int PASSES = 2;

    /** Hashes at Gatehouse's own cost. */
    static byte[] hash(byte[] password, byte[] salt) {
      Argon2 shape =
          new Argon2(
              Argon2Parameters.ARGON2_id,
              Argon2Parameters.ARGON2_VERSION_13,
              MEMORY_KIB,
              PASSES,
              1,
              salt,
              new byte[32]);
      return shape.derive(password);
    }

    /** Hashes a password, and returns the column's value. */
    static String encode(byte[] password, byte[] salt) {
      Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
      return "{argon2}$argon2id$v=19$m="
          + MEMORY_KIB
          + ",t="
          + PASSES
          + ",p=1$"
          + base64.encodeToString(salt)
          + "$"
          + base64.encodeToString(hash(password, salt));
    }

    @Override
    public boolean matches(byte[] password) {
      return MessageDigest.isEqual(hash, derive(password));
    }

    @Override
    public boolean strong() {
      return type == Argon2Parameters.ARGON2_id
          && version == Argon2Parameters.ARGON2_VERSION_13
          && memoryKib >= MEMORY_KIB
          && (long) memoryKib * passes >= MEMORY_KIB * PASSES
          && salt.length >= 16
          && hash.length >= 32;
    }

    private byte[] derive(byte[] password) {
      Argon2BytesGenerator generator = new Argon2BytesGenerator();
      generator.init(
          new Argon2Parameters.Builder(type)
              .withVersion(version)
              .withMemoryAsKB(memoryKib)
              .withIterations(passes)
              .withParallelism(lanes)
              .withSalt(salt)
              .build());
      byte[] derived = new byte[hash.length];
      generator.generateBytes(password, derived);
      return derived;
    }
  }

  /** bcrypt, which reads the first 72 bytes of a password. */
  record Bcrypt(String encoded) implements StoredPassword {
    @Override
    public boolean matches(byte[] password) {
      return OpenBSDBCrypt.checkPassword(encoded, password);
    }
  }

  /** One round of a digest over the password and then the salt, braces included. */
  record Digest(String algorithm, String salt, byte[] hash) implements StoredPassword {
    @Override
    public boolean matches(byte[] password) {
      MessageDigest digest = newDigest();
      digest.update(password);
      return MessageDigest.isEqual(hash, digest.digest(salt.getBytes(StandardCharsets.UTF_8)));
    }

    private MessageDigest newDigest() {
      try {
        return MessageDigest.getInstance(algorithm);
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException("This Java runtime lacks " + algorithm, e);
      }
    }
  }

  /** The password itself. */
  record Plain(byte[] text) implements StoredPassword {
    @Override
    public boolean matches(byte[] password) {
      return MessageDigest.isEqual(password, text);
    }
  }
}
