package dev.gatehouse.extensions.internal.link;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class ExitGuardTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void everyWayToExitThrowsAndOtherClassesAreLeftAlone() throws Exception {
    Path classes = folder.getRoot().toPath();
    Sources.compile(
        classes,
        Map.of(
            "a.Quitter",
            """
            public interface Quitter {
              static void system() { for (int i = 0; i < 2; i++) System.exit(i + 7); }
              static void runtime() { Runtime.getRuntime().exit(7); }
              static void halt() { Runtime.getRuntime().halt(7); }
              static void reference() { java.util.stream.IntStream.of(7).forEach(System::exit); }
              static void bound() { java.util.stream.IntStream.of(7).forEach(Runtime.getRuntime()::halt); }
            }""",
            "a.Door",
            "public class Door { void exit() { exit(); } }"));
    assertNull(ExitGuard.guard(Files.readAllBytes(classes.resolve("a/Door.class"))));
    Path file = classes.resolve("a/Quitter.class");
    Files.write(file, ExitGuard.guard(Files.readAllBytes(file)));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, null)) {
      for (String way : List.of("system", "runtime", "halt", "reference", "bound")) {
        Method method = loader.loadClass("a.Quitter").getMethod(way);
        assertEquals(
            "java.lang.SecurityException: A pack may not end the host's process",
            assertThrows(InvocationTargetException.class, () -> method.invoke(null))
                .getCause()
                .toString());
      }
    }
  }
}
