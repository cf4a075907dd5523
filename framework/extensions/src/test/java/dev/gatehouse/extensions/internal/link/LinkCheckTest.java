package dev.gatehouse.extensions.internal.link;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.AfterClass;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class LinkCheckTest {
  @ClassRule public static final TemporaryFolder FOLDER = new TemporaryFolder();

  private static final String GONE = "org.gone.Gone";

  /** The body of each root's one method, by the root's name. */
  private static final Map<String, String> LACKING =
      Map.of(
          "Direct", "org.gone.Gone.call();",
          "Branch", "if (hashCode() == 1) org.gone.Gone.call();",
          "Helped", "new com.acme.util.Helper().help();",
          "Overridden", "((Runnable) new com.acme.util.Helper()).run();",
          "Lambda", "Runnable later = () -> org.gone.Gone.call();",
          "Denying", "try { org.gone.Gone.call(); } catch (Throwable t) { return false; }",
          "Closing", "com.acme.util.Helper.closing();",
          "Extending", "new org.lib.Child();",
          "Initialising", "org.lib.Eager.touch();");

  private static final Map<String, String> WORKING =
      Map.of(
          "Library", "org.lib.Lib.word(); new org.lib.Lib().hashCode();",
          "Relocated", "com.acme.shaded.Moved.word();",
          "Unused", "com.acme.util.Helper.harmless();",
          "Guarded", "try { org.gone.Gone.call(); } catch (NoClassDefFoundError e) { }",
          "Probing",
              "try { Class.forName(\"org.gone.Gone\"); org.gone.Gone.call(); } catch (Exception e) { }");

  private static URLClassLoader loader;

  @BeforeClass
  public static void compile() throws IOException {
    String optional =
        "public static void word() { if (Boolean.getBoolean(\"x\")) org.gone.Gone.call(); }";
    Map<String, String> sources = new HashMap<>();
    sources.put(GONE, "public class Gone { public static void call() {} }");
    sources.put("org.lib.Child", "public class Child extends org.gone.Gone {}");
    sources.put(
        "org.lib.Eager",
        "public class Eager { static { org.gone.Gone.call(); } public static void touch() {} }");
    sources.put(
        "org.lib.Lib",
        "public class Lib { static { System.setProperty(\"link.ran\", \"yes\"); }"
            + " public void adapt(org.gone.Gone gone) {} "
            + optional
            + "}");
    sources.put(
        "org.lib.Old", "public class Old { public static int size; public void next() {} }");
    sources.put("com.acme.shaded.Moved", "public class Moved { " + optional + " }");
    sources.put(
        "com.acme.util.Helper",
        """
        public class Helper implements Runnable {
          public void help() { if (hashCode() == 1) org.gone.Gone.call(); }
          public void run() { org.gone.Gone.call(); }
          public static void harmless() {}
          public static void closing() { try (var in = new java.io.StringReader("")) { org.gone.Gone.call(); } }
        }""");
    Map<String, String> bodies = new HashMap<>(LACKING);
    bodies.putAll(WORKING);
    bodies.put("Newer", "new org.lib.Old().next(); org.lib.Old.size++;");
    bodies.forEach(
        (name, body) ->
            sources.put(
                "com.acme." + name,
                "public class %s implements java.util.function.BooleanSupplier { public boolean getAsBoolean() { %s return true; } void spare() { org.gone.Gone.call(); } }"
                    .formatted(name, body)));
    Path classes = FOLDER.getRoot().toPath();
    Sources.compile(classes, sources);
    Sources.compile(classes, Map.of("org.lib.Old", "public class Old {}"));
    Files.delete(classes.resolve("org/gone/Gone.class"));
    loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, null);
  }

  @AfterClass
  public static void close() throws IOException {
    loader.close();
  }

  private static List<String> lacks(String root) {
    return LinkCheck.of(loader, List.of("com.acme." + root)).stream()
        .map(fault -> fault.lack().split(",", 2)[0])
        .toList();
  }

  @Test
  public void aMissingClassIsFoundWhereverTheAuthorsCodeCouldReachIt() {
    LACKING.keySet().forEach(root -> assertEquals(root, List.of("the class " + GONE), lacks(root)));
  }

  @Test
  public void anOptionalDependencyIsNoFaultAndNoCodeRuns() {
    WORKING.keySet().forEach(root -> assertEquals(root, List.of(), lacks(root)));
    assertNull(System.getProperty("link.ran"));
  }

  @Test
  public void anOlderLibraryLacksMembers() {
    assertEquals(List.of("org.lib.Old.next", "org.lib.Old.size"), lacks("Newer"));
  }

  @Test
  public void aFaultNamesWhoNeedsWhatAndWhatToDo() {
    assertEquals(
        "com.acme.Direct needs the class org.gone.Gone, which the pack neither holds nor imports."
            + " Put the libraries that it was compiled against into the jar",
        LinkFault.describe(LinkCheck.of(loader, List.of("com.acme.Direct"))));
  }

  @Test
  public void entryClassesAreFoundEvenIfTheyCannotLoad() {
    assertEquals(
        Set.of("org.lib.Child"),
        EntryClasses.among(
            loader, List.of("org.lib.Child", "org.lib.Lib", "no.File"), GONE::equals));
  }
}
