package dev.gatehouse.extensions.internal.jar;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class JarInspectorTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private PackJar inspect(byte[] bytes, String fileName) throws IOException {
    return new JarInspector(null)
        .inspect(Files.write(folder.getRoot().toPath().resolve("jar"), bytes), fileName);
  }

  @Test
  public void aJarCutAtAnyByteIsRefusedEvenWhereAnEmbeddedLibraryEnds() throws IOException {
    byte[] library = Jars.of("Bundle-SymbolicName: inner\n", Map.of("b/B.class", Jars.CLASS));
    byte[] jar =
        Jars.of("Bundle-SymbolicName: outer;singleton:=true\n", Map.of("lib/inner.jar", library));
    assertEquals("outer", inspect(jar, "x.jar").name());
    for (int length = 2; length < jar.length; length++) {
      byte[] cut = Arrays.copyOf(jar, length);
      PackFailure failure = assertThrows(PackFailure.class, () -> inspect(cut, "x.jar"));
      assertEquals("x.jar is truncated or only half copied: copy it again", failure.reason());
      assertNotEquals("inner", failure.pack());
    }
  }

  @Test
  public void aFileThatIsNotThereIsNotCalledDamaged() {
    Path absent = folder.getRoot().toPath().resolve("x.jar");
    PackFailure failure =
        assertThrows(PackFailure.class, () -> new JarInspector(null).inspect(absent, "x.jar"));
    assertEquals("There is no file " + absent, failure.reason());
  }

  @Test
  public void aJarOverwrittenInPlaceIsDamaged() throws IOException {
    byte[] jar =
        Jars.of(
            "Bundle-SymbolicName: pack\n",
            Map.of("note.txt", "MARK".getBytes(StandardCharsets.UTF_8)));
    jar[new String(jar, StandardCharsets.ISO_8859_1).indexOf("MARK")]++;
    PackFailure failure = assertThrows(PackFailure.class, () -> inspect(jar, "x.jar"));
    assertEquals("pack", failure.pack());
    assertEquals(
        "x.jar is damaged (note.txt does not match its checksum): copy it again", failure.reason());
  }

  @Test
  public void randomDamageIsNeverAnythingButARefusal() throws IOException {
    byte[] jar = Jars.of("Bundle-SymbolicName: pack\n", Map.of("a/A.class", Jars.CLASS));
    Random random = new Random(7);
    for (int round = 0; round < 1000; round++) {
      byte[] damaged = jar.clone();
      damaged[random.nextInt(jar.length)] = (byte) random.nextInt();
      try {
        assertTrue(PackNames.isValid(inspect(damaged, "x.jar").name()));
      } catch (PackFailure failure) {
        assertTrue(PackNames.isValid(failure.pack()));
      }
    }
  }

  @Test
  public void classesForLaterJavaVersionsMayLieInTheirOwnFolders() throws IOException {
    byte[] future = Jars.CLASS.clone();
    future[7] = 99;
    byte[] jar =
        Jars.of("", Map.of("a/A.class", Jars.CLASS, "META-INF/versions/55/a/A.class", future));
    assertEquals(Set.of("a.A"), inspect(jar, "x.jar").classes());
  }

  @Test
  public void aPlainJarKeepsItsNameAcrossVersionsAndDownloads() throws IOException {
    byte[] jar = Jars.of("", Map.of("a/A.class", Jars.CLASS));
    Map<String, String> expected =
        Map.of(
            "my-auth.jar", "my-auth 0.0.0",
            "my-auth-1.2-SNAPSHOT.jar", "my-auth 1.2-SNAPSHOT",
            "my-auth-v2.JAR", "my-auth 2",
            "my-auth-1.3 (1).jar", "my-auth 1.3",
            "my-2fa-1.0.jar", "my-2fa 1.0",
            "权限 规则.jar", "权限-规则 0.0.0");
    for (Map.Entry<String, String> file : expected.entrySet()) {
      PackJar pack = inspect(jar, file.getKey());
      assertEquals(file.getValue(), pack.name() + " " + pack.version());
    }
  }

  @Test
  public void aLibraryMayHoldAClassForALaterJavaUnlessTheAuthorsCodeUsesIt() throws IOException {
    byte[] future = Jars.classFile(99, "b/B");
    byte[] idle = Jars.classFile(61, "a/A", "dev/gatehouse/api/auth/Decision", "a/Helper");
    for (String headers :
        List.of(
            "",
            "Bundle-SymbolicName: p\n",
            "Bundle-SymbolicName: p\nBundle-ClassPath: ., /lib/b.jar\n")) {
      Map<String, byte[]> entries = new HashMap<>();
      entries.put("a/A.class", idle);
      entries.put("lib/b.jar", Jars.of("", Map.of("b/B.class", future)));
      entries.put("shaded/C.class", Jars.classFile(99, "shaded/C"));
      entries.put("shaded/Guard.class", Jars.classFile(61, "shaded/Guard", "shaded/C"));
      entries.put("a/Helper.class", Jars.classFile(61, "a/Helper", "shaded/Guard"));
      assertEquals(Set.of("b.B"), inspect(Jars.of(headers, entries), "x.jar").embedded());

      entries.put("a/Helper.class", Jars.classFile(61, "a/Helper", "b/B"));
      byte[] jar = Jars.of(headers, entries);
      String reason = assertThrows(PackFailure.class, () -> inspect(jar, "x.jar")).reason();
      assertTrue(reason, reason.startsWith("b.B is compiled for Java 55"));
    }
  }

  @Test
  public void aJarWhollyForALaterJavaIsRefused() throws IOException {
    byte[] jar = Jars.of("", Map.of("a/A.class", Jars.classFile(99, "a/A")));
    String reason = assertThrows(PackFailure.class, () -> inspect(jar, "x.jar")).reason();
    assertTrue(reason, reason.startsWith("a.A is compiled for Java 55"));
  }

  @Test
  public void aFileOneByteOverTheLimitIsRefusedForItsSize() throws IOException {
    File file = folder.newFile();
    Map<Long, String> reasons =
        Map.of(
            128L << 20,
            "x.jar is not a jar file",
            (128L << 20) + 1,
            "x.jar is larger than the limit of 128 MiB");
    for (Map.Entry<Long, String> size : reasons.entrySet()) {
      try (RandomAccessFile sparse = new RandomAccessFile(file, "rw")) {
        sparse.setLength(size.getKey());
      }
      JarInspector inspector = new JarInspector(null);
      assertEquals(
          size.getValue(),
          assertThrows(PackFailure.class, () -> inspector.inspect(file.toPath(), "x.jar"))
              .reason());
    }
  }
}
