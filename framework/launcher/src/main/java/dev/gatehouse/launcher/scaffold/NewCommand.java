package dev.gatehouse.launcher.scaffold;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.LocalCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a pack project from the distribution's template. */
@Command(
    name = "new",
    description = "Write a Maven project for a new pack, with a module, a strategy and a test.")
public final class NewCommand extends LocalCommand {
  @Parameters(
      paramLabel = "NAME",
      description = "The pack's symbolic name, such as com.acme.policy or my-policy.")
  String name = "";

  @Option(names = "--dir", paramLabel = "DIR", description = "Where to write it. Default: ./NAME.")
  @Nullable Path dir;

  @Option(
      names = "--package",
      paramLabel = "PACKAGE",
      description = "The Java package. Default: taken from NAME.")
  @Nullable String javaPackage;

  @Override
  protected Exit run(Output out) throws IOException {
    if (!name.matches("[A-Za-z][\\w-]*(\\.[\\w-]+)*")) {
      throw new CommandFailure(
          Exit.USAGE,
          "NAME must start with a letter and hold only letters, digits, dots, - and _, not \""
              + name
              + "\". To name a folder, use --dir");
    }
    String code = javaPackage != null ? javaPackage : packageFor(name);
    if (!SourceVersion.isName(code) || code.startsWith("java.")) {
      throw new CommandFailure(
          Exit.USAGE, code + " cannot be a Java package. Give another with --package");
    }
    Path project = (dir != null ? dir : Path.of(name)).toAbsolutePath().normalize();
    if (!Folders.files(project).isEmpty()) {
      throw new CommandFailure(
          Exit.REFUSED, project + " already holds files. Choose another NAME or --dir");
    }
    write(Installation.current(), project, code);
    out.result(
        JsonNodeFactory.instance
            .objectNode()
            .put("name", name)
            .put("package", code)
            .put("directory", project.toString()),
        () -> {
          out.line("Wrote %s. In that folder:", project);
          out.line("  mvn package");
          out.line("  gatehouse deploy target/%s.jar", name);
        });
    return Exit.OK;
  }

  static String packageFor(String name) {
    String own =
        Stream.of(name.toLowerCase(Locale.ROOT).replace("-", "").split("\\."))
            .map(part -> SourceVersion.isName(part) ? part : "_" + part)
            .collect(Collectors.joining("."));
    return own.contains(".") ? own : "com.example." + own;
  }

  private void write(Installation installation, Path project, String code) throws IOException {
    Path template = installation.template("pack");
    for (Path file : Folders.files(template)) {
      Path target =
          project.resolve(
              template
                  .relativize(file)
                  .toString()
                  .replace("PACKAGE", code.replace('.', '/'))
                  .replace("gitignore", ".gitignore")
                  .replaceFirst("\\.in$", ""));
      Files.createDirectories(target.getParent());
      Files.writeString(
          target,
          Files.readString(file)
              .replace("@NAME@", name)
              .replace("@PACKAGE@", code)
              .replace("@VERSION@", Installation.version()));
    }
    Path lib = Files.createDirectories(project.resolve("lib"));
    for (String jar : List.of("gatehouse-api.jar", "gatehouse-testkit.jar")) {
      Files.write(
          lib.resolve(jar), Files.readAllBytes(installation.root().resolve("sdk").resolve(jar)));
    }
  }
}
