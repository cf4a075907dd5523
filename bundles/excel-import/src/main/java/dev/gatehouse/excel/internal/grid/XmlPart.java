package dev.gatehouse.excel.internal.grid;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.exc.WstxEOFException;
import com.ctc.wstx.stax.WstxInputFactory;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;
import org.jspecify.annotations.Nullable;

/**
 * Walks one XML part by local names, so that strict and transitional workbooks read alike. Woodstox
 * parses, as the JDK's parser from 24 on refuses a part with over 100,000 escapes such as {@code
 * &amp;}.
 */
final class XmlPart implements AutoCloseable {
  /** Far more than the longest cell takes, and little enough to stop padding at once. */
  private static final int MAX_RUN = 4 << 20;

  private final InputStream in;
  private final XMLStreamReader xml;
  private final MarkupLimit markup;
  private final boolean lenient;
  private int run;
  private int depth;

  /**
   * A lenient part is {@link RepairingXmlReader mended}, needs no namespaces, and ends with its
   * root.
   */
  XmlPart(InputStream part, MarkupLimit markup, boolean lenient)
      throws XMLStreamException, IOException {
    this.lenient = lenient;
    this.markup = markup;
    in = new CountedStream(part, count -> checkRun(run += count));
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, 100);
    // Faults then come as checked exceptions, from the call that moves on.
    factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, !lenient);
    xml =
        lenient
            ? factory.createXMLStreamReader(new RepairingXmlReader(in))
            : factory.createXMLStreamReader(in);
  }

  /** Moves to the next element at any depth; false at the end of the part. */
  boolean next() throws XMLStreamException {
    return nextWithin(0);
  }

  /** Moves to the next element inside the one at this depth; false once that has ended. */
  boolean nextWithin(int outerDepth) throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        markup.element(xml);
        run = 0;
        depth++;
        return true;
      }
      if (event == XMLStreamConstants.END_ELEMENT
          && (--depth < outerDepth || (lenient && depth == 0))) {
        return false;
      }
      passOver(event);
    }
    return false;
  }

  private void passOver(int event) {
    if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
      markup.name(xml.getPITarget());
    } else if (event == XMLStreamConstants.DTD) {
      throw UnreadableFile.damaged("it has a DOCTYPE, which no spreadsheet writes");
    }
  }

  /** Says that what was just read holds a value, and so was no padding. */
  void foundValue() {
    markup.value();
  }

  int depth() {
    return depth;
  }

  String name() {
    return local(xml.getLocalName());
  }

  private String local(String name) {
    return lenient && !name.startsWith("xmlns:") ? name.substring(name.indexOf(':') + 1) : name;
  }

  /** Whether the fault is only that the root's end tag is missing. */
  boolean lacksOnlyItsEnd(XMLStreamException fault) {
    return lenient && depth == 1 && fault instanceof WstxEOFException;
  }

  /** Reads what a lenient part has left, as the checksum is compared at the last byte. */
  void drain() throws IOException {
    if (lenient) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Nullable String attribute(String name) {
    for (int i = xml.getAttributeCount() - 1; i >= 0; i--) {
      if (name.equals(local(xml.getAttributeLocalName(i)))) {
        return xml.getAttributeValue(i);
      }
    }
    return null;
  }

  int number(String attribute, int fallback) {
    String value = attribute(attribute);
    return value == null ? fallback : wholeNumber(value, fallback);
  }

  /** Takes {@code 7.0} too, which exporters write that know only one kind of number. */
  static int wholeNumber(String text, int fallback) {
    try {
      return Integer.parseInt(
          text.endsWith(".0") ? text.substring(0, text.length() - 2) : text.strip());
    } catch (NumberFormatException e) {
      return fallback;
    }
  }

  boolean flag(String attribute) {
    String value = attribute(attribute);
    return "1".equals(value) || "true".equalsIgnoreCase(value);
  }

  /** Reads the present element, which holds only text, to its end. */
  String text() throws XMLStreamException {
    depth--;
    String text = "";
    StringBuilder joined = null;
    // Not getElementText, which would hide the names of processing instructions from the count.
    for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        throw UnreadableFile.damaged("a value holds an element");
      }
      passOver(event);
      if (xml.hasText() && event != XMLStreamConstants.COMMENT) {
        if (text.isEmpty()) {
          text = xml.getText();
        } else {
          joined = (joined == null ? new StringBuilder(text) : joined).append(xml.getText());
        }
      }
    }
    return joined == null ? text : joined.toString();
  }

  /** Reads a plain or rich string to its end, without its pronunciation guides. */
  String richText() throws XMLStreamException {
    int outer = depth;
    String first = "";
    StringBuilder joined = null;
    while (nextWithin(outer)) {
      if (name().equals("rPh")) {
        skip();
      } else if (name().equals("t")) {
        String piece = XlsxEscapes.decode(text());
        if (first.isEmpty()) {
          first = piece;
        } else {
          joined = (joined == null ? new StringBuilder(first) : joined).append(piece);
          checkRun(joined.length());
        }
      }
    }
    return joined == null ? first : joined.toString();
  }

  private void skip() throws XMLStreamException {
    int outer = depth;
    boolean more = true;
    while (more) {
      more = nextWithin(outer);
    }
  }

  static void checkRun(long length) {
    if (length > MAX_RUN) {
      throw new GatehouseException(
          ErrorCode.TOO_LARGE,
          "The workbook has a cell or a stretch of padding past the limit of 4 MiB."
              + " Copy the data into a new one.");
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
