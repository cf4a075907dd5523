package dev.gatehouse.it.launcher;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ops4j.pax.exam.CoreOptions;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.OptionUtils;

/** Builds the packs of {@link ListenerPointIT} outside the framework. */
final class ListenerPointSetup {
  private ListenerPointSetup() {}

  static Option[] options() throws IOException {
    Path folder = Distribution.built().root().resolveSibling("exam-listeners");
    Folders.delete(folder);
    Files.createDirectories(folder);
    String manual =
        Files.readString(Distribution.checkout().resolve("docs/reference/listeners.md"));
    int start = manual.indexOf("package com.acme.leavers;");
    PackJar.named("com.acme.leavers")
        .source(manual.substring(start, manual.indexOf("```", start)))
        .writeTo(folder.resolve("leavers.jar"));
    for (String version : List.of("1", "2")) {
      PackJar.named("diary")
          .version(version)
          .source(writer("Diary" + version, "", folder.resolve("diary.txt"), ""))
          .writeTo(folder.resolve("diary" + version + ".jar"));
    }
    PackJar.named("trio")
        .source(writer("Sound", "sound", folder.resolve("sound.txt"), ""))
        .source(
            writer(
                "Picky",
                "picky",
                folder.resolve("picky.txt"),
                "if (name.equals(\"poison\")) throw new IllegalStateException(\"not this one\");"))
        .source(
            writer(
                "Slow",
                "slow",
                folder.resolve("slow.txt"),
                "while (!Files.exists(file.resolveSibling(\"go\"))) Thread.sleep(20);"))
        .writeTo(folder.resolve("trio.jar"));
    PackJar.named("twins")
        .source(writer("One", "", folder.resolve("twins.txt"), ""))
        .source(writer("Other", "", folder.resolve("twins.txt"), ""))
        .writeTo(folder.resolve("twins.jar"));
    return OptionUtils.combine(
        ExamSetup.options(), CoreOptions.frameworkProperty("packs").value(folder.toString()));
  }

  /** A listener that writes down each new role, after doing something first. */
  private static String writer(String className, String name, Path file, String first) {
    return """
        package heard;
        import dev.gatehouse.api.event.*;
        import java.nio.file.*;
        @Component
        public class %s implements GatehouseListener {
          public String name() { return "%s"; }
          public void hear(Event event) throws Exception {
            if (event instanceof Event.RoleChanged role && role.before() == null) {
              Path file = Path.of(java.net.URI.create("%s"));
              String name = role.after().name();
              %s
              Files.writeString(file, name + "\\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }
          }
        }"""
        .formatted(className, name, file.toUri(), first);
  }
}
