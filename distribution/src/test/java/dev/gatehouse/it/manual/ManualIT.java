package dev.gatehouse.it.manual;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.ManualPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;

/** Holds the manual together, and to the code that it quotes. */
public class ManualIT {
  private static final Path ROOT = Distribution.checkout();
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");

  @Test
  public void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(prose(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(ROOT.relativize(page) + ": " + link.group());
        }
      }
    }
    assertEquals(List.of(), broken);
  }

  @Test
  public void theIndexNamesEveryPage() throws IOException {
    Path docs = ROOT.resolve("docs");
    String index = prose(docs.resolve("README.md"));
    assertEquals(
        List.of("README.md"),
        pages().stream()
            .filter(page -> page.startsWith(docs))
            .map(page -> docs.relativize(page).toString())
            .filter(page -> !index.contains("(" + page + ")"))
            .toList());
  }

  @Test
  public void theBuiltInFunctionsAreListedAsTheyAreDeclared() throws IOException {
    String rows =
        Stream.of(BuiltInFunction.values())
            .filter(function -> function != BuiltInFunction.GATEHOUSE)
            .map(function -> "| `" + function.id() + "` | " + function.node().alias() + " |\n")
            .collect(Collectors.joining());
    new ManualPage("concepts.md")
        .assertGenerated("\n| Function | Lets its holder |\n|---|---|\n" + rows);
  }

  @Test
  public void theReadmesJavaIsTheSampleThatItDeploys() throws IOException {
    Path sample =
        ROOT.resolve(
            "plugins-sample/teaching/open-reports/src/main/java/dev/gatehouse/sample/openreports");
    String readme = Files.readString(ROOT.resolve("README.md"));
    for (String name : List.of("OpenReports.java", "OpenReportsModule.java")) {
      String code = Files.readString(sample.resolve(name)).replaceFirst("(?s).*?\\*/\n", "");
      assertTrue("README.md must show:\n" + code, readme.contains(code));
    }
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md", "CONTRIBUTING.md", "plugins-sample/README.md")
                  .map(ROOT::resolve),
              docs.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?ms)^```.*?^```", "");
  }

  private static Set<String> anchors(Path page) throws IOException {
    Set<String> anchors = new HashSet<>();
    for (MatchResult heading :
        Pattern.compile("(?m)^#+ (.*)").matcher(prose(page)).results().toList()) {
      anchors.add(
          heading.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'));
    }
    return anchors;
  }
}
