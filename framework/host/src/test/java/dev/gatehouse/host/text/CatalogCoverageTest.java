package dev.gatehouse.host.text;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.host.text.CatalogFile.Entry;
import dev.gatehouse.host.text.SentenceFinder.Found;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.BeforeClass;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Holds the Chinese catalogue to the sentences in the source of the host and the shipped packs. */
public class CatalogCoverageTest {
  private static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();
  private static final String CATALOG =
      "framework/host/src/main/resources/dev/gatehouse/host/text/";
  private static final String ENGLISH_ONLY =
      "framework/host/src/test/resources/dev/gatehouse/host/text/english-only.txt";

  /** The source whose sentences can reach an answer of the API, and where their Chinese goes. */
  private static final Map<String, String> SCANNED =
      Map.ofEntries(
          Map.entry("bundles/catalog", "catalog"),
          Map.entry("bundles/excel-import", "import"),
          Map.entry("bundles/user-management", "users"),
          Map.entry("bundles/user-store", "store"),
          Map.entry("bundles/user-sync", "sync"),
          Map.entry("bundles/web", "web"),
          Map.entry("framework/api", "common"),
          Map.entry("framework/host", "common"),
          Map.entry("framework/extensions", "packs"),
          Map.entry("framework/claims", "samples"),
          Map.entry("framework/ldap", "samples"),
          Map.entry("plugins-sample", "samples"));

  private static final Pattern MAIN_SOURCE = Pattern.compile(".*/src/main/java/.*\\.java");

  private static List<Found> found;
  private static Set<String> templates;
  private static List<Entry> entries;
  private static List<String> englishOnly;

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @BeforeClass
  public static void read() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module : SCANNED.keySet()) {
      try (Stream<Path> files = Files.walk(ROOT.resolve(module))) {
        files
            .filter(file -> MAIN_SOURCE.matcher(relative(file)).matches())
            .filter(file -> !relative(file).contains("/host/text/"))
            .forEach(sources::add);
      }
    }
    found = SentenceFinder.in(sources.stream().sorted().toList());
    templates = found.stream().map(Found::template).collect(Collectors.toSet());
    entries = CatalogFile.readAll();
    englishOnly =
        Files.readAllLines(ROOT.resolve(ENGLISH_ONLY)).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
  }

  @Test
  public void everySentenceHasItsChinese() {
    Set<String> known = new HashSet<>(englishOnly);
    for (Entry entry : entries) {
      known.add(quoted(entry.english()));
      entry.pieces().forEach(piece -> known.add(quoted(piece)));
    }
    List<String> missing = new ArrayList<>();
    for (Found each : found) {
      if (each.prose()
          && names(each.file()).noneMatch(englishOnly::contains)
          && known.add(quoted(each.template()))) {
        missing.add(entryFor(each));
      }
    }
    assertNone(
        "These texts have no Chinese. Add each entry to the file that it names, and fill in msgstr"
            + " (see docs/design/translation.md). If no user reads a text, add it with its quotes to "
            + ENGLISH_ONLY,
        missing);
  }

  @Test
  public void noEntryOutlivesItsSentence() {
    List<String> stale = new ArrayList<>();
    for (Entry entry : entries) {
      boolean onlyJoins = MessageTemplate.of(entry.english(), entry.chinese()).onlyJoins();
      for (String text : entry.pieces().isEmpty() ? List.of(entry.english()) : entry.pieces()) {
        if (!onlyJoins && !templates.contains(text)) {
          stale.add(CATALOG + entry.file() + ": " + quoted(text));
        }
      }
    }
    Set<String> present = new HashSet<>();
    found.forEach(each -> present.add(quoted(each.template())));
    found.stream().map(Found::file).distinct().forEach(file -> names(file).forEach(present::add));
    englishOnly.stream()
        .filter(line -> !present.contains(line))
        .forEach(line -> stale.add(ENGLISH_ONLY + ": " + line));
    assertNone("The source no longer has these. Reword them as it now does, or delete them", stale);
  }

  @Test
  public void everyEntryIsChineseKeepsItsValuesAndIsThereOnce() {
    Set<String> kinds = new HashSet<>(TemplateMatcher.KINDS);
    kinds.add("");
    entries.forEach(entry -> kinds.add(entry.context()));
    Set<List<String>> seen = new HashSet<>();
    List<String> faults = new ArrayList<>();
    for (Entry entry : entries) {
      String where = CATALOG + entry.file() + ": " + quoted(entry.english());
      if (!numbers(entry.english()).equals(numbers(entry.chinese()))) {
        faults.add(where + " needs the values " + numbers(entry.english()) + " in its msgstr");
      } else if (!kinds.containsAll(MessageTemplate.of(entry.english(), entry.chinese()).kinds())) {
        faults.add(where + " needs kinds of value from " + kinds);
      }
      if (entry.chinese().isBlank() || entry.chinese().equals(entry.english())) {
        faults.add(where + " needs its Chinese in msgstr");
      }
      if (!seen.add(List.of(entry.context(), entry.english()))) {
        faults.add(where + " is there twice: delete one");
      }
    }
    assertNone("Mend these entries", faults);
  }

  @Test
  public void sentencesAreFoundHoweverTheyAreBuilt() throws IOException {
    Path source =
        Files.writeString(
            folder.getRoot().toPath().resolve("Sample.java"),
            """
            class Sample {
              String refuse(String id, int count) {
                LOG.warn("Only the log has this");
                query("SELECT one FROM two");
                fail("%2$d of %1$s are left".formatted(id, count));
                return "No user " + quoted(id) + (count > 1 ? " is" : " was") + " here";
              }
            }
            """);
    assertEquals(
        List.of("{0} of {1} are left", "No user {0} is here", "No user {0} was here"),
        SentenceFinder.in(List.of(source)).stream()
            .filter(Found::prose)
            .map(Found::template)
            .toList());
  }

  private static String entryFor(Found text) {
    String file = relative(text.file());
    String module = SCANNED.keySet().stream().filter(file::startsWith).findAny().orElseThrow();
    String values =
        IntStream.range(0, text.values().size())
            .mapToObj(i -> "\n#. {" + i + "} is " + text.values().get(i).replaceAll("\\s+", " "))
            .collect(Collectors.joining());
    return "\n# Add to %szh/%s.po\n#: %s:%d%s\nmsgid %s\nmsgstr \"\""
        .formatted(
            CATALOG, SCANNED.get(module), file, text.line(), values, quoted(text.template()));
  }

  private static Set<String> numbers(String template) {
    return MessageTemplate.VALUE
        .matcher(template)
        .results()
        .map(value -> value.group(1))
        .collect(Collectors.toSet());
  }

  private static void assertNone(String advice, List<String> faults) {
    assertTrue(advice + ":\n" + String.join("\n", faults) + "\n", faults.isEmpty());
  }

  private static Stream<String> names(Path file) {
    return Stream.of(relative(file).split("/"));
  }

  private static String relative(Path file) {
    return ROOT.relativize(file).toString().replace('\\', '/');
  }

  private static String quoted(String text) {
    return '"'
        + text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\r", "\\r")
            .replace("\t", "\\t")
        + '"';
  }
}
