package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.users.internal.login.StoredPassword.Argon2;
import dev.gatehouse.users.login.Passwords;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Hashes with Argon2id, and checks every form that {@link PasswordFormats} reads. */
@Component(service = {Passwords.class, PasswordHasher.class})
public final class PasswordHasher implements Passwords {
  private final PasswordFormats formats;
  private final HashingSlots slots;
  private final int minLength;

  @Activate
  public PasswordHasher(@Reference Host host, @Reference Metrics metrics) {
    minLength = host.settings().get(LoginSettings.MIN_PASSWORD_LENGTH);
    Runtime runtime = Runtime.getRuntime();
    int cores = runtime.availableProcessors();
    int quarterOfHeap = (int) Math.min(Integer.MAX_VALUE, runtime.maxMemory() / 4 / 1024);
    int memoryKib = Math.max(Argon2.MEMORY_KIB, quarterOfHeap);
    formats = new PasswordFormats(host.settings(), memoryKib);
    slots = new HashingSlots(host.settings().get(LoginSettings.HASHING_THREADS), cores, memoryKib);
    metrics.gauge(
        "gatehouse_logins_waiting", "Logins waiting for their turn to hash.", slots::waitingLogins);
  }

  /** Refuses a password that may not be set, naming the field it came in. */
  void requireSettable(String field, char[] password) {
    requireHashable(field, password);
    if (Character.codePointCount(password, 0, password.length) < minLength) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, field, field + " must have at least " + minLength + " characters");
    }
  }

  /** Letters and digits only, so that a double click selects it and no shell needs it quoted. */
  String random() {
    return HexFormat.of().formatHex(TokenSecrets.randomBytes(Math.max(12, (minLength + 1) / 2)));
  }

  @Override
  public int minLength() {
    return minLength;
  }

  private static void requireHashable(String field, char[] password) {
    if (password.length == 0) {
      throw GatehouseException.forField(ErrorCode.INVALID, field, field + " must not be empty");
    }
    if (password.length > MAX_LENGTH) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG,
          field,
          field + " is longer than the limit of " + MAX_LENGTH + " characters");
    }
  }

  @Override
  public String hash(char[] password) {
    requireSettable("password", password);
    return slots.forLogin(Argon2.MEMORY_KIB, () -> encode(password));
  }

  @Override
  public boolean matches(char[] password, @Nullable String stored) {
    return confirm(password, stored) != null;
  }

  /**
   * Checks a password, and returns what the column should hold from now on: the stored value, or a
   * new hash in place of a weak one. Null means no match. Every call pays for at least one strong
   * hash, so that a weak or absent value does not show in the time taken.
   */
  @Nullable String confirm(char[] password, @Nullable String stored) {
    if (password.length == 0 || password.length > MAX_LENGTH) {
      return null;
    }
    StoredPassword parsed = formats.parse(stored);
    return slots
        .forLogin(
            Math.max(Argon2.MEMORY_KIB, parsed.memoryKib()),
            () -> {
              if (stored != null && holds(parsed, password)) {
                return Optional.of(
                    parsed.strong() || TemporaryPasswords.isMarked(stored)
                        ? stored
                        : encode(password, HashUpgrades.saltAfter(stored, parsed)));
              }
              if (!parsed.strong()) {
                encode(password);
              }
              return Optional.<String>empty();
            })
        .orElse(null);
  }

  @Override
  public boolean isPrefixed(String text) {
    return formats.isPrefixed(text);
  }

  @Override
  public @Nullable String problem(String stored) {
    return formats.parse(stored) instanceof StoredPassword.Unusable unusable
        ? unusable.problem()
        : null;
  }

  @Override
  public String keepOrHash(char[] password, @Nullable String stored) {
    requireHashable("password", password);
    StoredPassword parsed = formats.parse(stored);
    if (stored != null && slots.forBulk(parsed.memoryKib(), () -> holds(parsed, password))) {
      return stored;
    }
    return slots.forBulk(Argon2.MEMORY_KIB, () -> encode(password));
  }

  @Override
  public String keepOrTake(String hash, @Nullable String stored) {
    if (stored == null || stored.equals(hash)) {
      return hash;
    }
    StoredPassword now = formats.parse(stored);
    StoredPassword given = formats.parse(hash);
    return slots.forBulk(Argon2.MEMORY_KIB, () -> HashUpgrades.replaced(now, hash, given))
        ? stored
        : hash;
  }

  private static boolean holds(StoredPassword stored, char[] password) {
    return withBytes(password, stored::matches);
  }

  private static String encode(char[] password) {
    return encode(password, TokenSecrets.randomBytes(16));
  }

  private static String encode(char[] password, byte[] salt) {
    return withBytes(password, bytes -> Argon2.encode(bytes, salt));
  }

  private static <T> T withBytes(char[] password, Function<byte[], T> use) {
    byte[] bytes = StoredPassword.utf8(password);
    try {
      return use.apply(bytes);
    } finally {
      Arrays.fill(bytes, (byte) 0);
    }
  }
}
