package dev.gatehouse.sample.passwordfile;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads lines of {@code name:hash}. A file with any fault is refused, lest a user be overlooked.
 */
final class Htpasswd {
  private static final Pattern ENTRY =
      Pattern.compile("([^:]+):\\s*(\\$2[aby]\\$\\d\\d\\$[./A-Za-z0-9]{53})");

  /** Editors and web pages leave these behind, and nobody can see them. */
  private static final Pattern INVISIBLE_AT_ENDS =
      Pattern.compile("^[\\s\\p{Z}\\p{Cf}]+|[\\s\\p{Z}\\p{Cf}\\x1A]+$");

  private Htpasswd() {}

  /** The hashes by user name, in which letter case does not count, as everywhere in Gatehouse. */
  static Map<String, String> read(Path file) throws IOException {
    Map<String, String> hashes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    int number = 0;
    for (String raw : text(file).lines().toList()) {
      number++;
      String line = trim(raw);
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      Matcher entry = ENTRY.matcher(line);
      if (!entry.matches()) {
        throw new IOException(
            file
                + ", line "
                + number
                + ", is not a name with a bcrypt hash: write it with htpasswd -B");
      }
      if (hashes.put(trim(entry.group(1)), entry.group(2)) != null) {
        throw new IOException(
            file + ", line " + number + ", repeats a name: remove one of the two");
      }
    }
    if (hashes.isEmpty()) {
      // Most likely a failed export, which must not revive everyone's old stored password.
      throw new IOException(file + " lists nobody: add a user with htpasswd -B");
    }
    return hashes;
  }

  private static String trim(String text) {
    return INVISIBLE_AT_ENDS.matcher(text).replaceAll("");
  }

  private static String text(Path file) throws IOException {
    if (!Files.isReadable(file)) {
      throw new IOException(file + " is missing or unreadable: create it with htpasswd -cB");
    }
    byte[] bytes = Files.readAllBytes(file);
    // Windows PowerShell writes UTF-16, which starts with one of two bytes that UTF-8 never uses.
    boolean marked = bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE;
    try {
      return (marked ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString();
    } catch (CharacterCodingException e) {
      throw new IOException(file + " is not UTF-8 text: save it as UTF-8", e);
    }
  }
}
