package dev.gatehouse.sample.sqllogin;

import at.favre.lib.crypto.bcrypt.BCrypt;
import at.favre.lib.crypto.bcrypt.LongPasswordStrategies;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Compares passwords with hashes of one kind. Put the other system's own scheme here. */
record PasswordHashes(String kind) {
  /** A hash that is malformed, such as the mark of a locked account, matches nothing. */
  boolean matches(char[] password, String hash) {
    try {
      if (kind.equals("bcrypt")) {
        // Most systems look at a password's first 72 bytes only.
        return BCrypt.verifyer(null, LongPasswordStrategies.truncate(BCrypt.Version.VERSION_2A))
            .verify(password, hash)
            .verified;
      }
      MessageDigest digest = MessageDigest.getInstance(kind);
      digest.update(StandardCharsets.UTF_8.encode(CharBuffer.wrap(password)));
      return MessageDigest.isEqual(digest.digest(), HexFormat.of().parseHex(hash));
    } catch (IllegalArgumentException malformed) {
      return false;
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This Java runtime lacks " + kind, e);
    }
  }
}
