package dev.gatehouse.extensions.internal.link;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Compiles classes into a folder, beside those that it holds already. */
final class Sources {
  private Sources() {}

  /** The texts have no package line, and go by their classes' full names. */
  static void compile(Path folder, Map<String, String> sources) throws IOException {
    List<String> args =
        new ArrayList<>(List.of("-proc:none", "-cp", folder.toString(), "-d", folder.toString()));
    Path texts = Files.createTempDirectory(folder, "sources");
    for (Map.Entry<String, String> source : sources.entrySet()) {
      int dot = source.getKey().lastIndexOf('.');
      String text = "package " + source.getKey().substring(0, dot) + "; " + source.getValue();
      Path file = texts.resolve(source.getKey().substring(dot + 1) + ".java");
      args.add(Files.writeString(file, text).toString());
    }
    assertEquals(
        0, ToolProvider.getSystemJavaCompiler().run(null, null, null, args.toArray(String[]::new)));
  }
}
