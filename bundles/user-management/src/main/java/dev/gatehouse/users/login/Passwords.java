package dev.gatehouse.users.login;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Hashes and checks passwords. Hashing is bounded, and logins go before bulk work. */
@ProviderType
public interface Passwords {
  /** The most characters a password may have. */
  int MAX_LENGTH = 1024;

  /** The fewest characters, counted as code points, that a new password may have. */
  int minLength();

  /**
   * A new Argon2id hash, as {@code c_userpwd} stores it. It refuses a password that is too short.
   */
  String hash(char[] password);

  /** Whether the password matches a stored value. An empty one never does. */
  boolean matches(char[] password, @Nullable String stored);

  /** Whether the text starts with a known prefix, such as <code>{bcrypt}</code>. */
  boolean isPrefixed(String text);

  /**
   * Why a stored value can never match, such as "its bcrypt cost is not from 4 to 15"; or null if
   * it can. It hashes nothing and never quotes the value.
   */
  @Nullable String problem(String stored);

  /**
   * For bulk work, on the calling thread: the stored value if it already holds this password,
   * otherwise a new hash. Waits its turn however long that takes.
   */
  String keepOrHash(char[] password, @Nullable String stored);

  /**
   * {@link #keepOrHash} for a prefixed hash: the stored value if a login made it in place of this
   * very hash, otherwise the hash.
   */
  String keepOrTake(String hash, @Nullable String stored);
}
