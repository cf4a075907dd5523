package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * Streams an .xlsx. POI's package reader refuses flaws that spreadsheets pass over, and its sheet
 * handler hides the raw numbers, the merged cells and the formulas without a result.
 */
final class XlsxReader {
  private static final int MAX_SHEETS = 1000;

  private record Sheet(String name, boolean hidden, @Nullable String relationId) {}

  private record Relation(String id, String type, String part) {}

  private final XlsxArchive archive;
  private final boolean lenient;
  private final ReadBudget budget;
  private final CellFormatter numbers;
  private final List<Sheet> sheets = new ArrayList<>();
  private final MarkupLimit markup = new MarkupLimit();
  private boolean calculatedOnLoad;

  private XlsxReader(XlsxArchive archive, boolean lenient, ReadBudget budget) {
    this.archive = archive;
    this.lenient = lenient;
    this.budget = budget;
    numbers = new CellFormatter(budget);
  }

  static void read(SpreadsheetFile source, ReadBudget budget, SheetSink sink) throws IOException {
    try (XlsxArchive archive = XlsxArchive.open(source.file(), budget.limits());
        SharedStrings strings = new SharedStrings(source.scratch(), budget)) {
      budget.expect(archive.unpackedSize());
      new XlsxReader(archive, source.lenient(), budget).read(strings, sink);
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }

  private void read(SharedStrings strings, SheetSink sink) throws IOException, XMLStreamException {
    String workbook =
        find(relationsOf(""), "officeDocument", "xl/workbook.xml")
            .orElseThrow(() -> UnreadableFile.damaged("its list of sheets is missing"));
    readSheetList(workbook);
    List<Relation> relations = relationsOf(workbook);
    Optional<String> styles = find(relations, "styles", "xl/styles.xml");
    if (styles.isPresent()) {
      readStyles(styles.get());
    }
    Optional<String> shared = find(relations, "sharedStrings", "xl/sharedStrings.xml");
    if (shared.isPresent()) {
      try (XmlPart xml = open(shared.get())) {
        try {
          strings.load(xml);
        } catch (XMLStreamException e) {
          if (!xml.lacksOnlyItsEnd(e)) {
            throw e;
          }
        }
        xml.drain();
      }
    }
    // Macro modules are listed as sheets without a part.
    sheets.removeIf(sheet -> sheet.relationId() == null || sheet.relationId().isEmpty());
    sink.sheets(sheets.stream().map(Sheet::name).toList());
    Set<String> seen = new HashSet<>();
    for (Sheet sheet : sheets) {
      String part = partOf(sheet, relations);
      SheetSink.Rows rows = sink.sheet(sheet.name(), sheet.hidden());
      if (!seen.add(XlsxArchive.key(part)) && rows.needed()) {
        throw UnreadableFile.damaged("two sheets share one part");
      }
      try (XmlPart xml = open(part)) {
        new XlsxSheet(xml, strings, numbers, calculatedOnLoad, lenient)
            .read(lenient ? SortedRows.around(rows, budget) : rows);
      } catch (XMLStreamException | UnreadableFile e) {
        if (rows.needed()) {
          throw e;
        }
      }
    }
  }

  /** A lone sheet is found under its usual name too; of several, none could be told apart. */
  private String partOf(Sheet sheet, List<Relation> relations) {
    return relations.stream()
        .filter(relation -> relation.id().equals(sheet.relationId()))
        .filter(relation -> relation.type().toLowerCase(Locale.ROOT).endsWith("sheet"))
        .map(Relation::part)
        .filter(archive::has)
        .findFirst()
        .orElse(sheets.size() == 1 ? "xl/worksheets/sheet1.xml" : "?" + sheet.name());
  }

  private Optional<String> find(List<Relation> relations, String type, String usualName) {
    return relations.stream()
        .filter(relation -> relation.type().endsWith("/" + type))
        .map(Relation::part)
        .filter(archive::has)
        .findFirst()
        .or(() -> Optional.of(usualName).filter(archive::has));
  }

  private List<Relation> relationsOf(String part) throws IOException, XMLStreamException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    List<Relation> relations = new ArrayList<>();
    if (archive.has(list)) {
      try (XmlPart xml = open(list)) {
        while (xml.next()) {
          String id = xml.attribute("Id");
          String type = xml.attribute("Type");
          String target = xml.attribute("Target");
          if (id != null && type != null && target != null) {
            budget.keep(100 + 2L * (id.length() + type.length() + target.length()));
            relations.add(new Relation(id, type, resolve(folder, target.replace('\\', '/'))));
          }
        }
      }
    }
    return relations;
  }

  /** Some exporters start from the root without saying so. */
  private String resolve(String folder, String target) {
    String path = target.startsWith("/") ? target : "/" + folder + target;
    try {
      String normal =
          archive.has(path) ? path : String.valueOf(new URI(path).normalize().getPath());
      return XlsxArchive.key(archive.has(normal) ? normal : target);
    } catch (URISyntaxException e) {
      return target;
    }
  }

  private void readSheetList(String workbook) throws IOException, XMLStreamException {
    try (XmlPart xml = open(workbook)) {
      while (xml.next()) {
        if (xml.name().equals("workbookPr") && xml.depth() == 2) {
          numbers.countDaysFrom1904(xml.flag("date1904"));
        } else if (xml.name().equals("calcPr")) {
          calculatedOnLoad = xml.flag("fullCalcOnLoad");
        } else if (xml.name().equals("sheet")) {
          String name = XlsxEscapes.decode(Objects.requireNonNullElse(xml.attribute("name"), ""));
          String state = Objects.requireNonNullElse(xml.attribute("state"), "visible");
          budget.keep(2L * name.length());
          sheets.add(
              new Sheet(
                  name, state.toLowerCase(Locale.ROOT).endsWith("hidden"), xml.attribute("id")));
          if (sheets.size() > MAX_SHEETS) {
            throw new GatehouseException(
                ErrorCode.TOO_LARGE,
                "The workbook has more than the limit of " + MAX_SHEETS + " sheets.");
          }
        }
      }
    }
  }

  private void readStyles(String part) throws IOException, XMLStreamException {
    try (XmlPart xml = open(part)) {
      String section = "";
      while (xml.next()) {
        if (xml.depth() == 2) {
          section = xml.name();
        } else if (section.equals("numFmts") && xml.name().equals("numFmt")) {
          numbers.addFormat(
              xml.number("numFmtId", -1),
              Objects.requireNonNullElse(xml.attribute("formatCode"), "General"));
        } else if (section.equals("cellXfs") && xml.name().equals("xf")) {
          numbers.addStyle(xml.number("numFmtId", 0));
        }
      }
    } catch (XMLStreamException e) {
      if (!lenient) {
        throw e;
      }
      numbers.loseStyles();
    }
  }

  private XmlPart open(String part) throws IOException, XMLStreamException {
    InputStream in = budget.metered(archive.read(part));
    return new XmlPart(in, markup, lenient);
  }
}
