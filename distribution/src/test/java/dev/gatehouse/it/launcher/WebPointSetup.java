package dev.gatehouse.it.launcher;

import dev.gatehouse.it.DesksExample;
import dev.gatehouse.it.Distribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ops4j.pax.exam.CoreOptions;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.OptionUtils;

/** Builds the packs of {@link WebPointIT} outside the framework. */
final class WebPointSetup {
  private WebPointSetup() {}

  static Option[] options() throws IOException {
    Path folder = Files.createDirectories(Distribution.built().root().resolveSibling("exam-web"));
    DesksExample.pack().writeTo(folder.resolve("first.jar"));
    DesksExample.pack().version("2.0.0").writeTo(folder.resolve("second.jar"));
    DesksExample.pack().header("Bundle-SymbolicName", "rival").writeTo(folder.resolve("rival.jar"));
    return OptionUtils.combine(
        ExamSetup.options(), CoreOptions.frameworkProperty("packs").value(folder.toString()));
  }
}
