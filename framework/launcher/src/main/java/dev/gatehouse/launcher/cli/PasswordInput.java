package dev.gatehouse.launcher.cli;

import dev.gatehouse.host.TextFiles;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a password. It is never an argument, as other users can read a process's arguments. */
public final class PasswordInput {
  private static final String PROMPT = "New password of %s: ";
  private static final String AGAIN = "Once more: ";

  private interface LineSource {
    @Nullable String next() throws IOException;
  }

  private PasswordInput() {}

  /** The first line of standard input; on a terminal, what is typed twice without being shown. */
  public static String read(String user) throws IOException {
    Console console = System.console();
    String password = console == null ? withoutConsole(user) : typedTwice(console, user);
    if (password == null || password.isEmpty()) {
      throw new CommandFailure(Exit.USAGE, "Standard input held no password; nothing was changed");
    }
    return password;
  }

  /** The next of these lines of standard input; on a terminal, it is asked for and not shown. */
  public static @Nullable String readLine(String label, BufferedReader lines) throws IOException {
    String typed = unshown(label + ": ", lines::readLine);
    return typed != null ? typed : lines.readLine();
  }

  /** Java offers no console once standard output is redirected, though someone may be typing. */
  private static @Nullable String withoutConsole(String user) throws IOException {
    LineSource line = () -> firstLine(System.in);
    String password = unshown(PROMPT.formatted(PlainText.of(user)), line);
    if (password == null) {
      return line.next();
    }
    if (!password.equals(unshown(AGAIN, line))) {
      throw differ();
    }
    return password;
  }

  /** Null, with nothing read, if standard input is no terminal. */
  private static @Nullable String unshown(String prompt, LineSource line) throws IOException {
    if (!stty("-echo")) {
      return null;
    }
    // A hook, so that Ctrl-C too leaves the terminal as it was.
    Thread restore = new Thread(() -> stty("echo"));
    Runtime.getRuntime().addShutdownHook(restore);
    try {
      System.err.print(prompt);
      System.err.flush();
      return Objects.requireNonNullElse(line.next(), "");
    } finally {
      System.err.println();
      stty("echo");
      Runtime.getRuntime().removeShutdownHook(restore);
    }
  }

  /** False if standard input is no terminal, or the system has no stty. */
  private static boolean stty(String setting) {
    try {
      return new ProcessBuilder("stty", setting)
              .redirectInput(Redirect.INHERIT)
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.DISCARD)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException e) {
      return false;
    }
  }

  static @Nullable String firstLine(InputStream in) throws IOException {
    byte[] bytes = throughLineEnd(in);
    try {
      String text =
          TextFiles.unicodeCharset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      // Some shells and editors put a byte-order mark first.
      return text.replaceFirst("^\\x{FEFF}", "").lines().findFirst().orElse(null);
    } catch (CharacterCodingException e) {
      throw new CommandFailure(Exit.USAGE, "Standard input is not UTF-8 text; nothing was changed");
    }
  }

  /** Does not wait for the end of the input, which a terminal or a calling program keeps open. */
  private static byte[] throughLineEnd(InputStream in) throws IOException {
    byte[] buffer = new byte[1 << 16];
    int length = 0;
    int count;
    while ((count = in.read(buffer, length, buffer.length - length)) > 0) {
      length += count;
      // In UTF-16 this byte may be half of any character.
      if (buffer[length - 1] == '\n'
          && TextFiles.unicodeCharset(Arrays.copyOf(buffer, length))
              .equals(StandardCharsets.UTF_8)) {
        break;
      }
    }
    return Arrays.copyOf(buffer, length);
  }

  private static CommandFailure differ() {
    return new CommandFailure(Exit.USAGE, "The two passwords differ; nothing was changed");
  }

  private static @Nullable String typedTwice(Console console, String user) {
    char[] password = console.readPassword(PROMPT, PlainText.of(user));
    if (password == null) {
      return null;
    }
    if (!Arrays.equals(password, console.readPassword(AGAIN))) {
      throw differ();
    }
    return new String(password);
  }
}
