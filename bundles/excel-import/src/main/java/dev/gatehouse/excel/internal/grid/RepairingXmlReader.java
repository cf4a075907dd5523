package dev.gatehouse.excel.internal.grid;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Mends what exporters that paste text into XML get wrong: a false declaration, bare ampersands and
 * angle brackets, and control characters, which become a workbook's own escapes. What cannot be
 * known, such as a byte of another encoding, becomes {@link #LOST}.
 */
final class RepairingXmlReader extends Reader {
  /** The replacement character. */
  static final char LOST = 0xFFFD;

  private static final Pattern ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](\\p{Alpha}[\\w.-]*)");
  private static final Pattern REFERENCE =
      Pattern.compile("&(?:amp|lt|gt|quot|apos|#0*(\\d{1,7})|#x0*(\\p{XDigit}{1,6}));");
  private static final Pattern HTML_REFERENCE =
      Pattern.compile(
          "&(?:[A-Za-z](?:acute|grave|uml|circ|tilde|cedil|ring|slash|caron)|\\w\\wlig|[lr][sd]quo|[nm]dash|nbsp);");
  private static final Pattern PROLOG =
      Pattern.compile("<\\?xml\\s[^>]*>|<!DOCTYPE\\s+[\\w:]+\\s*>");
  private static final Pattern VALUE_START =
      Pattern.compile("<(?:\\w+:)?[tvf](?:\\s[^<>]*)?(?<!/)>");

  /** With the tags around a value, so that one which is never closed swallows no other cell. */
  private static final Pattern VALUE_END =
      Pattern.compile("</(?:\\w+:)?(?:[tvfcr]|is|si|row)\\s*>|<(?:\\w+:)?c[\\s>]");

  /** A value inside another, which spoils that cell alone. */
  private static final Pattern NESTED_VALUE =
      Pattern.compile(
          "<(?:\\w{1,9}:)?v>[^<>]{0,99}<(?:\\w{1,9}:)?v>[^<>]{0,99}</(?:\\w{1,9}:)?v>(?=[^<>]{0,9}</(?:\\w{1,9}:)?v>)");

  private static final Pattern GRID_TAG =
      Pattern.compile("<(?:\\w{1,9}:)?(?:c|row)\\s[^<>&\\x00-\\x08]{1,200}>");

  /** Only with the same value, as there is no telling which of two was meant. */
  private static final Pattern REPEATED_ATTRIBUTE =
      Pattern.compile("(\\s[\\w:]++=\"[^\"]*+\")(?=.*\\1)");

  private static final Pattern COMMENT = Pattern.compile("<!--");
  private static final Pattern COMMENT_END = Pattern.compile("-->");
  private static final Pattern CDATA = Pattern.compile("<!\\[CDATA\\[");
  private static final Pattern CDATA_END = Pattern.compile("]]>");
  private static final int LOOK_AHEAD = 256;

  private final Reader in;
  private final CharBuffer ahead = CharBuffer.allocate(1 << 13).flip();
  private final StringBuilder mended = new StringBuilder();
  private boolean started;
  private boolean inValue;
  private boolean inCdata;
  private boolean inComment;

  RepairingXmlReader(InputStream part) throws IOException {
    InputStream bytes = new BufferedInputStream(part);
    bytes.mark(LOOK_AHEAD);
    byte[] start = bytes.readNBytes(LOOK_AHEAD);
    bytes.reset();
    in = new InputStreamReader(bytes, charsetOf(start));
  }

  /** A declared encoding is believed only if the declaration itself is written in it. */
  private static Charset charsetOf(byte[] start) {
    Charset unicode = CsvEncoding.unicode(Arrays.copyOf(start, Math.min(start.length, 16)));
    Matcher declared = ENCODING.matcher(new String(start, StandardCharsets.ISO_8859_1));
    if (declared.lookingAt() && Charset.isSupported(declared.group(1))) {

      Charset named = Charset.forName(declared.group(1));
      return new String(start, named).contains("<?xml") ? named : StandardCharsets.UTF_8;
    }
    return unicode;
  }

  @Override
  public int read(char[] text, int offset, int length) throws IOException {
    while (mended.length() < length && fill()) {
      mendNext();
    }
    int count = Math.min(length, mended.length());
    mended.getChars(0, count, text, offset);
    mended.delete(0, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  private boolean fill() throws IOException {
    for (int count = 0; count >= 0 && ahead.remaining() < LOOK_AHEAD; ahead.flip()) {
      count = in.read(ahead.compact());
    }
    return ahead.hasRemaining();
  }

  private void mendNext() {
    char next = ahead.charAt(0);
    if (inComment) {
      inComment = take(COMMENT_END).isEmpty();
      ahead.position(ahead.position() + (inComment ? 1 : 0));
    } else if (inCdata) {
      String end = take(CDATA_END);
      inCdata = end.isEmpty();
      mended.append(inCdata ? legal(ahead.get()) : end);
    } else if (next == '<') {
      tag();
    } else if (!started) {
      ahead.get();
    } else if (next == '&') {
      reference();
    } else {
      ahead.get();
      mended.append(next == '>' && inValue ? "&gt;" : legal(next));
    }
  }

  private void tag() {
    inComment = !take(COMMENT).isEmpty();
    if (inComment || (!started && !take(PROLOG).isEmpty())) {
      return;
    }
    started = true;
    String tag = take(CDATA);
    inCdata = !tag.isEmpty();
    if (!inCdata && !inValue) {
      tag = mendedStart();
    }
    if (tag.isEmpty()) {
      tag = take(inValue ? VALUE_END : VALUE_START);
      inValue ^= !tag.isEmpty();
    }
    if (tag.isEmpty()) {
      ahead.get();
      tag = inValue ? "&lt;" : "<";
    }
    mended.append(tag);
  }

  /** Takes the start of a row, a cell or a nested value; empty if none is here. */
  private String mendedStart() {
    String nested = take(NESTED_VALUE);
    inValue = !nested.isEmpty();
    return inValue
        ? nested.substring(0, nested.indexOf('>') + 1) + LOST
        : REPEATED_ATTRIBUTE.matcher(take(GRID_TAG)).replaceAll("");
  }

  private void reference() {
    Matcher known = REFERENCE.matcher(ahead);
    if (known.lookingAt()) {
      int character =
          known.group(1) != null
              ? Integer.parseInt(known.group(1))
              : known.group(2) != null ? Integer.parseInt(known.group(2), 16) : '&';
      String written = take(REFERENCE);
      if (character > Character.MAX_CODE_POINT) {
        mended.append(LOST);
      } else {
        boolean half = character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE;
        mended.append(half || isForbidden(character) ? escape(character) : written);
      }
    } else if (take(HTML_REFERENCE).isEmpty()) {
      mended.append(ahead.get()).append("amp;");
    } else {
      mended.append(LOST);
    }
  }

  /** Moves past what the pattern matches here; empty if it does not. */
  private String take(Pattern pattern) {
    Matcher match = pattern.matcher(ahead);
    String text = match.lookingAt() ? match.group() : "";
    ahead.position(ahead.position() + text.length());
    return text;
  }

  private static String legal(char c) {
    return isForbidden(c) ? escape(c) : String.valueOf(c);
  }

  private static boolean isForbidden(int c) {
    return (c < ' ' && c != '\t' && c != '\n' && c != '\r') || c == 0xFFFE || c == 0xFFFF;
  }

  private static String escape(int character) {
    return "_x%04X_".formatted(character);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
