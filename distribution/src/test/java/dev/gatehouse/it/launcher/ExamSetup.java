package dev.gatehouse.it.launcher;

import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;
import static org.ops4j.pax.exam.CoreOptions.systemPackages;

import dev.gatehouse.embed.internal.HomeFolder;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ops4j.pax.exam.Option;

/** Prepares {@link WiringIT} outside the framework, with classes that it cannot see inside. */
final class ExamSetup {
  private ExamSetup() {}

  static Option[] options() throws IOException {
    Installation installation = new Installation(Distribution.built().root());
    Home home =
        new Home(installation.root().resolveSibling("exam-home-" + ProcessHandle.current().pid()));
    Folders.delete(home.root());
    HomeFolder.fill(home.root());
    signatureExample().writeTo(home.root().resolve("extensions/my-pack.jar"));

    List<Option> options = new ArrayList<>();
    options.add(frameworkProperty("gatehouse.home").value(home.root().toString()));
    options.add(frameworkProperty("gatehouse.install").value(installation.root().toString()));
    options.add(frameworkProperty("gatehouse.http.port").value("0"));
    options.add(frameworkProperty("gatehouse.admin.password").value(HostRule.ADMIN_PASSWORD));
    options.add(frameworkProperty("org.osgi.framework.bsnversion").value("multiple"));
    options.add(
        systemPackages("org.awaitility", "org.awaitility.core", "org.slf4j;version=1.7.36"));
    for (String name :
        List.of("org.slf4j", "org.slf4j.event", "org.slf4j.helpers", "org.slf4j.spi")) {
      options.add(systemPackages(name + ";version=2.0.20"));
    }
    List<Path> jars = new ArrayList<>(Folders.files(installation.root().resolve("lib")));
    jars.removeIf(jar -> !jar.getFileName().toString().matches("(org\\.osgi|jspecify).*"));
    jars.addAll(installation.bundles());
    jars.forEach(jar -> options.add(bundle("reference:" + jar.toFile().toURI())));
    options.add(junitBundles());
    return options.toArray(Option[]::new);
  }

  /** The module is the one printed in the manual, character for character. */
  private static PackJar signatureExample() throws IOException {
    String manual =
        Files.readString(Distribution.checkout().resolve("docs/reference/writing-packs.md"));
    int start = manual.indexOf("@Component\npublic class MyModule");
    return PackJar.named("com.mycomp.mypack")
        .source(
            "package com.mycomp.mypackage;\n"
                + manual.substring(start, manual.indexOf("```", start)))
        .source(
            """
            package com.mycomp.mypackage;
            public class MyResourcePermissionAuth implements IResourcePermissionAuthorization {
              public Decision authorize(Subject subject, Resource resource, Permission permission) {
                return Decision.allow("Welcome, " + subject.name());
              }
            }""");
  }
}
