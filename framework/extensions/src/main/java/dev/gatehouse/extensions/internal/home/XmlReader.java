package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.extensions.internal.choice.XmlChoices;
import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads {@code gatehouse-config.xml}. It is strict, since a typo must not open a door. */
final class XmlReader {
  private static final String ENCRYPTION = "encryption-type";
  private static final String AUTHENTICATION = "authentication-class";

  /** The file's format: each of these elements names the class for the point with this id. */
  private static final Map<String, String> POINTS =
      Map.of(
          AUTHENTICATION,
          "authentication",
          "resource-permission-authorization",
          "resource",
          "function-authorization",
          "function");

  private static final List<String> ELEMENTS =
      Stream.concat(Stream.of(ENCRYPTION), POINTS.keySet().stream().sorted()).toList();
  private static final Pattern DECLARED =
      Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.-]+)");
  private static final Pattern CLASS_NAME = Pattern.compile("[\\p{L}\\p{N}_$.]{1,500}|built-in");

  private XmlReader() {}

  /** The message of the exception says what is wrong, and where. */
  static XmlChoices read(byte[] bytes) throws IOException {
    if (bytes.length > TextFiles.MAX_BYTES) {
      throw new IOException("it is larger than the limit of 1 MiB");
    }
    Map<String, String> values = new HashMap<>();
    try {
      parse(decode(bytes), values);
    } catch (XMLStreamException e) {
      String message = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw new IOException(
          e.getLocation() == null
              ? message
              : "line " + e.getLocation().getLineNumber() + ": " + message,
          e);
    }
    values.values().removeIf(String::isEmpty);
    boolean byClass = "CLASS".equalsIgnoreCase(values.remove(ENCRYPTION));
    for (Map.Entry<String, String> element : values.entrySet()) {
      if (!CLASS_NAME.matcher(element.getValue()).matches()) {
        throw new IOException("<" + element.getKey() + "> must hold one class name");
      }
    }
    if (byClass && !values.containsKey(AUTHENTICATION)) {
      throw new IOException(
          "<" + ENCRYPTION + "> is CLASS, but there is no <" + AUTHENTICATION + ">");
    }
    String warning = null;
    if (!byClass && values.remove(AUTHENTICATION) != null) {
      warning =
          XmlChoices.FILE
              + ": <"
              + AUTHENTICATION
              + "> is ignored, because <"
              + ENCRYPTION
              + "> is not CLASS";
    }
    Map<String, String> classes = new TreeMap<>();
    values.forEach((element, className) -> classes.put(POINTS.get(element), className));
    return new XmlChoices(classes, warning, false);
  }

  /**
   * Editors change a file's encoding and leave its declaration, so the bytes come first. Bytes that
   * fit no encoding are harmless in a comment, and fail the check of a class name.
   */
  private static String decode(byte[] bytes) {
    Charset unicode = TextFiles.unicodeCharset(bytes);
    String text = new String(bytes, unicode);
    Matcher declared = DECLARED.matcher(text);
    if (text.indexOf(0xFFFD) >= 0
        && unicode.equals(StandardCharsets.UTF_8)
        && declared.lookingAt()
        && declared.group(1).matches("(?i)(?!utf)[a-z].*")
        && Charset.isSupported(declared.group(1))) {
      text = new String(bytes, Charset.forName(declared.group(1)));
    }
    // Blank lines before the declaration are forgiven, and still counted in line numbers.
    return text.replaceFirst("^\\p{Cf}?(\\s*)<\\?xml\\s[^>]*\\?>", "$1")
        .replaceFirst("^\\p{Cf}", "");
  }

  private static void parse(String text, Map<String, String> values) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader in = factory.createXMLStreamReader(new StringReader(text));
    while (in.next() != XMLStreamConstants.START_ELEMENT) {
      if (in.getEventType() == XMLStreamConstants.DTD) {
        throw new XMLStreamException("a DOCTYPE is not allowed: remove it", in.getLocation());
      }
    }
    if (!in.getLocalName().equals("gatehouse")) {
      throw new XMLStreamException("the outer element must be <gatehouse>", in.getLocation());
    }
    while (in.nextTag() == XMLStreamConstants.START_ELEMENT) {
      String name = in.getLocalName();
      if (!ELEMENTS.contains(name)) {
        throw new XMLStreamException("<" + name + "> is not one of " + ELEMENTS, in.getLocation());
      }
      if (values.put(name, in.getElementText().replaceAll("[\\p{Z}\\p{Cf}]", " ").strip())
          != null) {
        throw new XMLStreamException("<" + name + "> is there twice", in.getLocation());
      }
    }
    while (in.hasNext()) {
      in.next();
    }
  }
}
