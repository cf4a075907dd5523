package dev.gatehouse.excel.internal;

import static dev.gatehouse.excel.internal.Fixtures.inlineRow;
import static dev.gatehouse.excel.internal.Fixtures.places;
import static dev.gatehouse.excel.internal.Fixtures.strictParts;
import static dev.gatehouse.excel.internal.Fixtures.users;
import static dev.gatehouse.excel.internal.Fixtures.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.Rule;
import org.junit.Test;

/** What exporters get wrong, and spreadsheets pass over. */
public class SloppyWorkbookTest {
  private static final String HEADER = inlineRow("User ID", "User Name", "Remark");
  private static final String SHEET = "xl/users.xml";
  private static final String RELATIONS = "xl/_rels/workbook.xml.rels";
  private static final String ANN = "<x:c><x:v>1</x:v></x:c><x:c t='s'><x:v>0</x:v></x:c>";

  @Rule public final Fixtures files = new Fixtures();

  private static Map<String, String> parts(String rows) {
    return strictParts(rows, "<x:si><x:t>ann</x:t></x:si>");
  }

  private static Consumer<Map<String, String>> replacing(String part, String old, String text) {
    return parts -> {
      assertTrue(old, parts.get(part).contains(old));
      parts.put(part, parts.get(part).replace(old, text));
    };
  }

  private void assertReadsAnn(String what, byte[] bytes) throws IOException {
    WorkbookContents contents = files.read(bytes);
    assertEquals(what, List.of(), contents.errors());
    assertEquals(
        what,
        List.of("1 ann"),
        users(contents).stream().map(user -> user.id() + " " + user.name()).toList());
  }

  @Test
  public void flawsOfThePackageDoNotMatter() throws IOException {
    List<Consumer<Map<String, String>>> flaws =
        List.of(
            parts -> parts.remove("[Content_Types].xml"),
            parts -> parts.put("[Content_Types].xml", "<Types"),
            parts -> parts.remove("_rels/.rels"),
            parts -> parts.put("XL/Users.xml", parts.remove(SHEET)),
            parts -> parts.put("/" + SHEET, parts.remove(SHEET)),
            parts -> parts.put("xl/styles.xml", "<styleSheet><cellXfs"),
            parts -> parts.put(SHEET, "\n <?xml version='1.0'?>" + parts.get(SHEET)),
            replacing(RELATIONS, "/xl/users.xml", "xl\\users.xml"),
            replacing(RELATIONS, "/xl/users.xml", "../xl/./users.xml"),
            replacing(
                RELATIONS,
                "</Rel",
                "<Relationship Id='s' Type='a/styles' Target='gone.xml'/></Rel"),
            replacing(
                "xl/workbook.xml", "</x:sheets>", "<x:sheet name='Gone' r:id='g'/></x:sheets>"),
            replacing(SHEET, "<x:row>", "<x:row r=''>"),
            parts -> parts.replaceAll((name, xml) -> xml + "\0".repeat(300)),
            parts -> parts.replaceAll((name, xml) -> xml + "junk</x>"),
            parts -> parts.put(SHEET, "<?xml version='1.0' encoding='utf-16'?>" + parts.get(SHEET)),
            parts -> parts.put(SHEET, "<!DOCTYPE worksheet><!-- a -- b -->" + parts.get(SHEET)),
            replacing(SHEET, "<x:row>", "<x:row x14ac:dyDescent='1'>"),
            replacing(SHEET, "</x:worksheet>", ""),
            replacing(SHEET, "<x:c>", "<x:c s=\"0\" t='n' s=\"0\">"),
            replacing(SHEET, "</x:worksheet>", "<x:pageMargins left='1'></x:worksheet>"),
            replacing("xl/strings.xml", "</x:sst>", ""),
            replacing(SHEET, "<x:c>", "<x:c r='$A$2' s='none'>"),
            replacing(
                SHEET, "</x:sheetData>", "</x:sheetData><x:mergeCell ref='A1:'/><x:mergeCell/>"));
    for (int i = 0; i < flaws.size(); i++) {
      Map<String, String> parts = parts(HEADER + "<x:row>" + ANN + "</x:row>");
      flaws.get(i).accept(parts);
      assertReadsAnn("flaw " + i, zip(parts));
    }
  }

  @Test
  public void whatAWebPagePrintedAroundTheFileDoesNotMatter() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write("\ufeff\n".getBytes(UTF_8));
    out.write(zip(parts(HEADER + "<x:row>" + ANN + "</x:row>")));
    out.write("</html>".getBytes(UTF_8));
    assertReadsAnn("padded", out.toByteArray());
  }

  @Test
  public void aBadCellMattersOnlyInAColumnThatIsRead() throws IOException {
    for (String bad :
        List.of(
            "<x:c><x:v>n/a</x:v></x:c>",
            "<x:c><x:v><x:v>7</x:v></x:v></x:c>",
            "<x:c><x:v>12D</x:v></x:c>",
            "<x:c t='str'><x:v>Jos&eacute;</x:v></x:c>",
            "<x:c><x:v>1,5</x:v></x:c>",
            "<x:c t='s'><x:v>9</x:v></x:c>",
            "<x:c t='s'><x:v>-1</x:v></x:c>",
            "<x:c t='s'><x:v>x</x:v></x:c>",
            "<x:c t='b'><x:v>maybe</x:v></x:c>")) {
      assertReadsAnn(bad, zip(parts(HEADER + "<x:row>" + ANN + bad + "</x:row>")));
      assertEquals(
          List.of("MALFORMED_CELL Users!B2 User Name"),
          places(
              files
                  .read(zip(parts(HEADER + "<x:row><x:c><x:v>1</x:v></x:c>" + bad + "</x:row>")))
                  .errors()));
    }
  }

  @Test
  public void textThatWasPastedIntoTheXmlIsReadAsItWas() throws IOException {
    String text = "R&D &amp; a\u000bb&#1;<![CDATA[&]]>&#xD83D;&#xDE00;&#65;";
    assertEquals(
        "R&D & a\u000bb\u0001&😀A",
        users(files.read(zip(parts(HEADER + inlineRow("1", text))))).get(0).name());
  }

  @Test
  public void angleBracketsInAValueAreTextButSwallowNoOtherCell() throws IOException {
    String text = "Ann <a@b.test> 1<2<br/>]]>";
    assertEquals(text, users(files.read(zip(parts(HEADER + inlineRow("1", text))))).get(0).name());
    String unclosed = inlineRow("1", "ann", "x").replace("x</x:t>", "x") + inlineRow("2", "bob");
    files.assertUnreadable(zip(parts(HEADER + unclosed)), "DAMAGED_FILE", "malformed");
  }

  @Test
  public void aByteOfAnotherEncodingMattersOnlyInAColumnThatIsRead() throws IOException {
    assertReadsAnn("remark", zip(parts(HEADER + inlineRow("1", "ann", "café")), ISO_8859_1));
    assertEquals(
        List.of("MALFORMED_CELL Users!B2 User Name"),
        places(files.read(zip(parts(HEADER + inlineRow("1", "José")), ISO_8859_1)).errors()));
  }

  @Test
  public void rowsOutOfOrderAreSortedAndTwoValuesForOneCellRefused() throws IOException {
    String header = HEADER.replace("<x:row>", "<x:row r='1'>");
    assertReadsAnn("header last", zip(parts("<x:row r='2'>" + ANN + "</x:row>" + header)));
    String twice =
        "<x:row r='2'>" + ANN + "</x:row><x:row r='2'><x:c r='A2'><x:v>2</x:v></x:c></x:row>";
    assertEquals(
        List.of("MALFORMED_CELL Users!A2 User ID"),
        places(files.read(zip(parts(header + twice))).errors()));
  }

  @Test
  public void aNumberWhoseFormatIsLostIsNotGuessed() throws IOException {
    Map<String, String> parts =
        parts(HEADER + "<x:row>" + ANN.replace("<x:c>", "<x:c s='1'>") + "</x:row>");
    parts.put("xl/styles.xml", "<styleSheet><cellXfs");
    assertEquals(
        List.of("MALFORMED_CELL Users!A2 User ID"), places(files.read(zip(parts)).errors()));
  }

  @Test
  public void aSheetThatBreaksOffIsStillDamaged() throws IOException {
    Map<String, String> parts = parts(HEADER + "<x:row>" + ANN + "</x:row>");
    replacing(SHEET, "</x:sheetData></x:worksheet>", "").accept(parts);
    files.assertUnreadable(zip(parts), "DAMAGED_FILE", "cut short");
  }
}
