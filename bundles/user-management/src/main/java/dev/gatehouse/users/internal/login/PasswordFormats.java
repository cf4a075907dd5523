package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Settings;
import dev.gatehouse.users.internal.login.StoredPassword.Unusable;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code c_userpwd} as Spring Security writes it. Outside writers choose the cost, and anyone
 * who knows a name can make us pay it, so the cost is limited.
 */
final class PasswordFormats {
  static final String UNPREFIXED_KEY = LoginSettings.UNPREFIXED_PASSWORDS.key();

  private static final List<String> FORMS = List.of("argon2", "bcrypt", "MD5", "SHA-256", "noop");
  private static final int MAX_BCRYPT_COST = 15;
  private static final int MAX_MEMORY_KIB = 256 * 1024;
  private static final long MAX_WORK_KIB = 1024 * 1024;
  private static final int MAX_LANES = 64;

  private static final Pattern PREFIX = Pattern.compile("\\{([^}]*)}");
  private static final Pattern BCRYPT =
      Pattern.compile("\\$2[aby]?\\$(\\d\\d)\\$[./A-Za-z0-9]{53}");
  private static final Pattern ARGON2 =
      Pattern.compile(
          "\\$argon2(id|i|d)(?:\\$v=(16|19))?\\$m=(\\d{1,18}),t=(\\d{1,18}),p=(\\d{1,18})"
              + "\\$([A-Za-z0-9+/=]{11,172})\\$([A-Za-z0-9+/=]{11,172})");

  private final @Nullable String unprefixed;
  private final int maxMemoryKib;

  /** Takes the most memory, in KiB, that this host can spare for one hash. */
  PasswordFormats(Settings settings, int spareKib) {
    String value = settings.get(LoginSettings.UNPREFIXED_PASSWORDS);
    unprefixed = form(value);
    if (unprefixed == null && !value.equalsIgnoreCase("none")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          UNPREFIXED_KEY,
          "The setting "
              + UNPREFIXED_KEY
              + " must be none or one of "
              + String.join(", ", FORMS)
              + ", not \""
              + value
              + "\"");
    }
    maxMemoryKib = Math.min(MAX_MEMORY_KIB, spareKib);
  }

  boolean isPrefixed(String text) {
    Matcher prefix = PREFIX.matcher(text);
    return TemporaryPasswords.isMarked(text)
        || (prefix.lookingAt() && form(prefix.group(1)) != null);
  }

  StoredPassword parse(@Nullable String stored) {
    if (stored == null || stored.isEmpty()) {
      return new Unusable("it is empty");
    }
    if (TemporaryPasswords.isMarked(stored)) {
      return temporary(stored.substring(TemporaryPasswords.MARK.length()));
    }
    Matcher prefix = PREFIX.matcher(stored);
    boolean braces = prefix.lookingAt();
    String form = braces ? form(prefix.group(1)) : null;
    if (form != null) {
      return parse(form, stored.substring(prefix.end()));
    }
    // Braces may open a digest's salt. Read as plain text, a hash would become the password.
    if (braces && !"MD5".equals(unprefixed) && !"SHA-256".equals(unprefixed)) {
      return new Unusable("its prefix is none of {" + String.join("}, {", FORMS) + "}");
    }
    return unprefixed == null
        ? new Unusable("it has no prefix such as {bcrypt}, and " + UNPREFIXED_KEY + " is none")
        : parse(unprefixed, stored);
  }

  /** No login rehashes a temporary password, so plain text would stay in the table. */
  private StoredPassword temporary(String hash) {
    Matcher prefix = PREFIX.matcher(hash);
    String form = prefix.lookingAt() ? form(prefix.group(1)) : null;
    return form == null || form.equals("noop")
        ? new Unusable(
            TemporaryPasswords.MARK + " is not followed by a hash with a prefix such as {bcrypt}")
        : parse(form, hash.substring(prefix.end()));
  }

  private StoredPassword parse(String form, String body) {
    try {
      return switch (form) {
        case "argon2" -> argon2(body.strip());
        case "bcrypt" -> bcrypt(body.strip());
        case "noop" ->
            body.isEmpty()
                ? new Unusable("it is empty")
                : new StoredPassword.Plain(body.getBytes(StandardCharsets.UTF_8));
        default -> digest(form, body.strip());
      };
    } catch (IllegalArgumentException notHexOrBase64) {
      return malformed(form);
    }
  }

  private StoredPassword argon2(String body) {
    Matcher parts = ARGON2.matcher(body);
    if (!parts.matches()) {
      return malformed("argon2");
    }
    long memory = Long.parseLong(parts.group(3));
    long passes = Long.parseLong(parts.group(4));
    long lanes = Long.parseLong(parts.group(5));
    if (lanes < 1 || lanes > MAX_LANES) {
      return new Unusable("its Argon2 lanes (p) are not from 1 to " + MAX_LANES);
    }
    if (memory < 8 * lanes || memory > maxMemoryKib) {
      return new Unusable(
          "its Argon2 memory (m) is not from " + 8 * lanes + " to " + maxMemoryKib + " KiB");
    }
    if (passes < 1 || passes > MAX_WORK_KIB / memory) {
      return new Unusable(
          "its Argon2 memory times passes (m * t) is not from 1 to " + MAX_WORK_KIB);
    }
    int type =
        switch (parts.group(1)) {
          case "id" -> Argon2Parameters.ARGON2_id;
          case "i" -> Argon2Parameters.ARGON2_i;
          default -> Argon2Parameters.ARGON2_d;
        };
    return new StoredPassword.Argon2(
        type,
        "19".equals(parts.group(2))
            ? Argon2Parameters.ARGON2_VERSION_13
            : Argon2Parameters.ARGON2_VERSION_10,
        (int) memory,
        (int) passes,
        (int) lanes,
        Base64.getDecoder().decode(parts.group(6)),
        Base64.getDecoder().decode(parts.group(7)));
  }

  private static StoredPassword bcrypt(String body) {
    Matcher parts = BCRYPT.matcher(body);
    if (!parts.matches()) {
      return malformed("bcrypt");
    }
    int cost = Integer.parseInt(parts.group(1));
    return cost < 4 || cost > MAX_BCRYPT_COST
        ? new Unusable("its bcrypt cost is not from 4 to " + MAX_BCRYPT_COST)
        : new StoredPassword.Bcrypt(body);
  }

  private static StoredPassword digest(String algorithm, String body) {
    Matcher braces = PREFIX.matcher(body);
    String salt = braces.lookingAt() ? braces.group() : "";
    String encoded = body.substring(salt.length());
    int length = algorithm.equals("MD5") ? 16 : 32;
    byte[] hash =
        encoded.length() == 2 * length
            ? HexFormat.of().parseHex(encoded)
            : Base64.getDecoder().decode(encoded);
    return hash.length == length
        ? new StoredPassword.Digest(algorithm, salt, hash)
        : malformed(algorithm);
  }

  private static Unusable malformed(String form) {
    return new Unusable("it is not a well-formed " + form + " hash");
  }

  private static @Nullable String form(String id) {
    String name = id.equals("argon2@SpringSecurity_v5_8") ? "argon2" : id;
    return FORMS.stream().filter(name::equalsIgnoreCase).findFirst().orElse(null);
  }
}
