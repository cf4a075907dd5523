package dev.gatehouse.launcher.cli;

import dev.gatehouse.host.TextFiles;
import java.io.Console;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a password. It is never an argument, as other users can read a process's arguments. */
public final class PasswordInput {
  private PasswordInput() {}

  /** The first line of standard input; on a terminal, what is typed twice without being shown. */
  public static String read(String user) throws IOException {
    Console console = System.console();
    String password = console == null ? firstLine() : typedTwice(console, user);
    if (password == null || password.isEmpty()) {
      throw new CommandFailure(Exit.USAGE, "Standard input held no password; nothing was changed");
    }
    return password;
  }

  private static @Nullable String firstLine() throws IOException {
    byte[] bytes = System.in.readNBytes(1 << 16);
    try {
      String text =
          TextFiles.unicodeCharset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      // Some shells and editors put a byte-order mark first.
      return text.replaceFirst("^\\x{FEFF}", "").lines().findFirst().orElse(null);
    } catch (CharacterCodingException e) {
      throw new CommandFailure(Exit.USAGE, "Standard input is not UTF-8 text; nothing was changed");
    }
  }

  private static @Nullable String typedTwice(Console console, String user) {
    char[] password = console.readPassword("New password of %s: ", PlainText.of(user));
    if (password == null) {
      return null;
    }
    if (!Arrays.equals(password, console.readPassword("Once more: "))) {
      throw new CommandFailure(Exit.USAGE, "The two passwords differ; nothing was changed");
    }
    return new String(password);
  }
}
