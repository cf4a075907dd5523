package dev.gatehouse.sample.cas;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Reads the two documents of the protocol. Elements count only in their proper place and number,
 * since a server that fails to escape an attribute lets people write XML of their own. Prefixes are
 * ignored: some servers do not declare them.
 */
final class CasXml {
  private static final int MAX_DEPTH = 20;

  private CasXml() {}

  static TicketValidation validation(InputSource answer) throws IOException {
    Element response = root(answer, "serviceResponse");
    List<Element> outcomes = children(response);
    if (outcomes.size() == 1 && name(outcomes.get(0)).equals("authenticationFailure")) {
      String code = outcomes.get(0).getAttribute("code");
      return new TicketValidation.Failure(code.matches("\\w{1,64}") ? code : "no code");
    }
    if (outcomes.size() != 1 || !name(outcomes.get(0)).equals("authenticationSuccess")) {
      throw new IOException("the XML holds neither one success nor one failure");
    }
    Element success = outcomes.get(0);
    List<Element> users = children(success, "user");
    if (users.size() != 1 || !children(users.get(0)).isEmpty() || text(users.get(0)).isEmpty()) {
      throw new IOException("the XML does not name exactly one user");
    }
    // Such a ticket was issued to another application, not to this person's browser.
    if (children(success, "proxies").stream().anyMatch(list -> !children(list).isEmpty())) {
      return new TicketValidation.Failure("a list of proxies");
    }
    return new TicketValidation.Success(text(users.get(0)), attributes(success));
  }

  static List<String> endedTickets(String logoutRequest) throws IOException {
    Element request =
        root(new InputSource(new StringReader(logoutRequest.strip())), "LogoutRequest");
    List<String> tickets = children(request, "SessionIndex").stream().map(CasXml::text).toList();
    if (tickets.isEmpty()) {
      throw new IOException("the XML has no SessionIndex");
    }
    return tickets;
  }

  /**
   * CAS 3 has an element for each value; servers of CAS 2 also use {@code name} and {@code value}.
   */
  private static Map<String, List<String>> attributes(Element success) {
    List<Element> elements = new ArrayList<>();
    children(success, "attributes").forEach(list -> elements.addAll(children(list)));
    elements.addAll(children(success, "attribute"));
    Map<String, List<String>> all = new HashMap<>();
    for (Element element : elements) {
      boolean pair = name(element).equals("attribute") && element.hasAttribute("name");
      all.computeIfAbsent(
              pair ? element.getAttribute("name") : name(element), unused -> new ArrayList<>())
          .add(pair ? element.getAttribute("value").strip() : text(element));
    }
    all.replaceAll((name, values) -> values.stream().distinct().toList());
    return all;
  }

  private static Element root(InputSource source, String expected) throws IOException {
    Element root;
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", MAX_DEPTH);
      DocumentBuilder parser = factory.newDocumentBuilder();
      // The default one prints to the console.
      parser.setErrorHandler(new DefaultHandler());
      root = parser.parse(source).getDocumentElement();
    } catch (SAXException e) {
      throw new IOException(
          "this is not well-formed XML of up to " + MAX_DEPTH + " levels without a DOCTYPE", e);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("The JDK's own parser has these features", e);
    }
    if (!name(root).equals(expected)) {
      throw new IOException("the XML is no " + expected);
    }
    return root;
  }

  private static List<Element> children(Element parent, String name) {
    return children(parent).stream().filter(child -> name(child).equals(name)).toList();
  }

  private static List<Element> children(Element parent) {
    List<Element> children = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(child);
      }
    }
    return children;
  }

  private static String name(Element element) {
    return element.getTagName().substring(element.getTagName().indexOf(':') + 1);
  }

  private static String text(Element element) {
    return element.getTextContent().strip();
  }
}
