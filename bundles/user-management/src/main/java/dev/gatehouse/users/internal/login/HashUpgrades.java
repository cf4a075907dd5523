package dev.gatehouse.users.internal.login;

import dev.gatehouse.host.Sha256;
import dev.gatehouse.users.internal.login.StoredPassword.Argon2;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;

/**
 * Lets a hash that replaced a weak one tell which value it replaced, so that a source which sends
 * that value again changes nothing. The salt carries the mark: 16 random bytes, then a fingerprint
 * of the old value under them. The result is still a standard Argon2 hash.
 */
final class HashUpgrades {
  private static final int HALF = 16;

  private HashUpgrades() {}

  /** The salt for the hash that replaces this value. It may take as long as hashing does. */
  static byte[] saltAfter(String old, StoredPassword parsed) {
    byte[] random = TokenSecrets.randomBytes(HALF);
    if (parsed instanceof StoredPassword.Plain) {
      // Sources' plain text is compared with the hash itself.
      return random;
    }
    byte[] salt = Arrays.copyOf(random, 2 * HALF);
    System.arraycopy(fingerprint(old, parsed, random), 0, salt, HALF, HALF);
    return salt;
  }

  /** Whether the hash replaced that value. It may take as long as hashing does. */
  static boolean replaced(StoredPassword hash, String old, StoredPassword parsed) {
    return hash instanceof Argon2 marked
        && marked.salt().length == 2 * HALF
        && MessageDigest.isEqual(
            Arrays.copyOfRange(marked.salt(), HALF, 2 * HALF),
            fingerprint(old, parsed, Arrays.copyOf(marked.salt(), HALF)));
  }

  /**
   * An MD5 or SHA-256 value follows from a guessed password, so testing a guess against its
   * fingerprint must cost a full hash. The other forms hold a random salt, which goes with them.
   */
  private static byte[] fingerprint(String old, StoredPassword parsed, byte[] random) {
    byte[] value = old.strip().getBytes(StandardCharsets.UTF_8);
    if (parsed instanceof StoredPassword.Digest) {
      return Arrays.copyOf(Argon2.hash(value, random), HALF);
    }
    MessageDigest digest = Sha256.newDigest();
    digest.update(random);
    return Arrays.copyOf(digest.digest(value), HALF);
  }
}
