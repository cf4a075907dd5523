package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The encoding of a text file, checked against all of its bytes.
 *
 * @param guessed true for GB18030, which has no mark and accepts most other legacy encodings
 * @param rival see {@link CsvDialect#rival()}
 */
record CsvEncoding(Charset charset, boolean guessed, @Nullable Charset rival) {
  private static final Charset GB18030 = Charset.forName("GB18030");

  /** So many characters do not decode as UTF-8 by chance. */
  private static final int PROOF_OF_UTF_8 = 8;

  /**
   * What decoding a file found.
   *
   * @param badLine the first line that does not decode, or 0
   * @param foreign how many characters before it are not ASCII
   */
  private record Trial(int badLine, long foreign) {}

  static CsvEncoding of(SpreadsheetFile source, byte[] start) throws IOException {
    Charset marked = marked(start);
    Charset known = marked != null ? marked : source.encoding();
    Charset charset = known != null ? known : unicode(start);
    Trial trial = decode(source.file(), charset);
    if (trial.badLine() == 0) {
      boolean open = known == null && charset.equals(StandardCharsets.UTF_8) && trial.foreign() > 0;
      return new CsvEncoding(
          charset, false, open ? NonAsciiSample.in(source.file()).rivalOf(charset) : null);
    }
    if (known != null
        || !charset.equals(StandardCharsets.UTF_8)
        || trial.foreign() >= PROOF_OF_UTF_8) {
      throw undecodable(trial.badLine(), "is not " + charset + " text", "windows-1252");
    }
    Trial chinese = decode(source.file(), GB18030);
    NonAsciiSample words = NonAsciiSample.in(source.file());
    if (chinese.badLine() > 0 || looksWestern(source.file())) {
      throw undecodable(
          Math.max(trial.badLine(), chinese.badLine()),
          "is neither UTF-8 nor GB18030 text",
          words.likeliestBut(GB18030));
    }
    return new CsvEncoding(GB18030, true, words.rivalOf(GB18030));
  }

  /** UTF-16 has a zero byte in every separator, while a stray one leaves a file UTF-8. */
  static Charset unicode(byte[] start) {
    Charset marked = marked(start);
    if (marked != null) {
      return marked;
    }
    long zeros = IntStream.range(0, start.length).filter(i -> start[i] == 0).count();
    return zeros < 4 || zeros * 100 < start.length
        ? StandardCharsets.UTF_8
        : TextFiles.unicodeCharset(start);
  }

  private static @Nullable Charset marked(byte[] start) {
    String hex = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return TextFiles.unicodeCharset(start);
    }
    return hex.startsWith("efbbbf") ? StandardCharsets.UTF_8 : null;
  }

  private static Trial decode(Path file, Charset charset) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    CharBuffer text = CharBuffer.allocate(1 << 17);
    int line = 1;
    long foreign = 0;
    char before = 0;
    try (ReadableByteChannel in = Files.newByteChannel(file)) {
      for (boolean end = false; !end; bytes.compact()) {
        end = in.read(bytes) < 0;
        CoderResult result = decoder.decode(bytes.flip(), text.clear(), end);
        for (int i = 0; i < text.position(); i++) {
          char c = text.get(i);
          if (c == '\r' || (c == '\n' && before != '\r')) {
            line++;
          } else if (c > 0x7F) {
            foreign++;
          }
          before = c;
        }
        if (result.isError()) {
          return new Trial(line, foreign);
        }
      }
    }
    return new Trial(0, foreign);
  }

  /**
   * An accented letter and the ASCII letter after it make a valid but rare Chinese character. In
   * real Chinese text, nearly all characters have two high bytes.
   */
  private static boolean looksWestern(Path file) throws IOException {
    long pairs = 0;
    long endingInLetter = 0;
    boolean second = false;
    byte[] bytes = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(bytes); count > 0; count = in.read(bytes)) {
        for (int i = 0; i < count; i++) {
          if (second) {
            pairs++;
            endingInLetter += bytes[i] >= '@' ? 1 : 0;
          }
          second = !second && bytes[i] < 0;
        }
      }
    }
    return endingInLetter * 2 > pairs;
  }

  private static UnreadableFile undecodable(int line, String what, String example) {
    return new UnreadableFile(
        "UNKNOWN_ENCODING",
        "Line "
            + line
            + " "
            + what
            + ". Save the file as UTF-8, or name its encoding, such as "
            + example
            + ".");
  }
}
