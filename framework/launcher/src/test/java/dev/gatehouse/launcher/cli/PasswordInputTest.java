package dev.gatehouse.launcher.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import org.junit.Test;

public class PasswordInputTest {
  @Test
  public void aLineIsTakenWhileTheInputStaysOpen() throws IOException {
    InputStream open =
        new InputStream() {
          @Override
          public int read() {
            throw new AssertionError("Waited for more than the line");
          }
        };
    InputStream line = new ByteArrayInputStream("密码 one\r\n".getBytes(UTF_8));
    assertEquals("密码 one", PasswordInput.firstLine(new SequenceInputStream(line, open)));
  }

  @Test
  public void halfOfAUtf16CharacterDoesNotEndTheLine() throws IOException {
    // The first byte of 上 is that of a line feed.
    byte[] bytes = "\uFEFFa上b\r\n".getBytes(UTF_16LE);
    InputStream inTwoParts =
        new SequenceInputStream(
            new ByteArrayInputStream(bytes, 0, 5),
            new ByteArrayInputStream(bytes, 5, bytes.length - 5));
    assertEquals("a上b", PasswordInput.firstLine(inTwoParts));
  }
}
