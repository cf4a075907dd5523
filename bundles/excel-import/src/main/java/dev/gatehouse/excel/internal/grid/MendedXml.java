package dev.gatehouse.excel.internal.grid;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Mends what exporters that paste text into XML get wrong: space before the declaration, a bare
 * ampersand, and control characters, which become a workbook's own escapes.
 */
final class MendedXml extends InputStream {
  private static final Pattern REFERENCE =
      Pattern.compile("(?:amp|lt|gt|quot|apos|#0*(\\d{1,7})|#x0*(\\p{XDigit}{1,6}));");
  private static final int LOOK_AHEAD = 12;

  private final BufferedInputStream in;
  private String pending = "";
  private int sent;
  private boolean started;
  private boolean inCdata;

  private MendedXml(BufferedInputStream in) {
    this.in = in;
  }

  /** A part in UTF-16 is left as it is. */
  static InputStream of(InputStream part) throws IOException {
    MendedXml mended = new MendedXml(new BufferedInputStream(part));
    return mended.ahead().indexOf(0) >= 0 ? mended.in : mended;
  }

  @Override
  public int read() throws IOException {
    if (sent < pending.length()) {
      return pending.charAt(sent++);
    }
    int next = in.read();
    for (int skipped = 0; !started && next >= 0 && next != '<' && skipped < 1000; skipped++) {
      next = in.read();
    }
    started = true;
    if (next == '!' && !inCdata) {
      inCdata = ahead().startsWith("[CDATA[");
    } else if (next == ']' && inCdata) {
      inCdata = !ahead().startsWith("]>");
    } else if (next == '&' && !inCdata) {
      return reference();
    }
    return isForbidden(next) ? send(escape(next)) : next;
  }

  /** Unlike the inherited one, this hides no failure that comes after the first byte. */
  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = 0;
    for (int next; count < length && (next = read()) >= 0; count++) {
      bytes[offset + count] = (byte) next;
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  private int reference() throws IOException {
    Matcher known = REFERENCE.matcher(ahead());
    if (!known.lookingAt()) {
      return send("&amp;");
    }
    int character =
        known.group(1) != null
            ? Integer.parseInt(known.group(1))
            : known.group(2) != null ? Integer.parseInt(known.group(2), 16) : '&';
    if (!isForbidden(character)) {
      return '&';
    }
    in.skipNBytes(known.end());
    return send(escape(character));
  }

  private static boolean isForbidden(int c) {
    return (c >= 0 && c < ' ' && c != '\t' && c != '\n' && c != '\r')
        || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE);
  }

  private static String escape(int character) {
    return "_x%04X_".formatted(character);
  }

  private int send(String text) {
    pending = text;
    sent = 1;
    return text.charAt(0);
  }

  private String ahead() throws IOException {
    in.mark(LOOK_AHEAD);
    String text = new String(in.readNBytes(LOOK_AHEAD), StandardCharsets.ISO_8859_1);
    in.reset();
    return text;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
