package dev.gatehouse.users.internal.directory;

import dev.gatehouse.users.login.Passwords;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/** Salted like the real ones but instant, and able to tell when and how often it was asked. */
public final class CheapPasswords implements Passwords {
  private final AtomicInteger salts = new AtomicInteger();
  private final Runnable onHash;
  public volatile int minLength = 1;

  CheapPasswords(Runnable onHash) {
    this.onHash = onHash;
  }

  public int hashesMade() {
    return salts.get();
  }

  @Override
  public int minLength() {
    return minLength;
  }

  @Override
  public String hash(char[] password) {
    onHash.run();
    return "{test}" + salts.incrementAndGet() + digest(password);
  }

  @Override
  public boolean matches(char[] password, String stored) {
    return stored != null && stored.endsWith(digest(password));
  }

  @Override
  public boolean isPrefixed(String text) {
    return text.startsWith("{test}") || text.startsWith("{noop}");
  }

  @Override
  public String problem(String stored) {
    return stored.matches("\\{test}\\d+\\$.+") ? null : "it is malformed";
  }

  @Override
  public String keepOrHash(char[] password, String stored) {
    return matches(password, stored) ? stored : hash(password);
  }

  @Override
  public String keepOrTake(String hash, String stored) {
    return upgraded(hash).equals(stored) ? stored : hash;
  }

  /** What a login would store in place of the hash. */
  public static String upgraded(String hash) {
    return hash + " upgraded";
  }

  private static String digest(char[] password) {
    return "$" + Integer.toHexString(Arrays.hashCode(password));
  }
}
