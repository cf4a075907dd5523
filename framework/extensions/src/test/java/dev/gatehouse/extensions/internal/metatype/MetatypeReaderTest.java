package dev.gatehouse.extensions.internal.metatype;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class MetatypeReaderTest {
  private static final String XML =
      """
      <m:MetaData xmlns:m="http://www.osgi.org/xmlns/metatype/v1.4.0">
        <OCD id="o">
          <AD id="hosts" type="String" name="%hosts" default="a\\, b"/>
          <AD id="size" type="Short" min="1"/>
          <AD id="mode" type="String" required="false"><Option value="on"/><Option value="off"/></AD>
          <AD id="loud" type="Boolean"/>
          <AD id="rules" type="String" max="5000"/>
          <AD id="ports" type="Integer" cardinality="9"/>
          <AD id="pin" type="Password" default="1234"/>
        </OCD>
        <Designate pid="p"><Object ocdref="o"/></Designate>
      </m:MetaData>""";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void attributesBecomeFieldsInTheirOrder() throws IOException {
    List<SourceSetting> fields = read(XML).settings().describe(Locale.ENGLISH);
    assertEquals(
        List.of(
            "Hosts TEXT false a, b",
            "size NUMBER true null",
            "mode CHOICE false null",
            "loud FLAG true null",
            "rules LONG_TEXT true null",
            "ports TEXT true null",
            "pin SECRET false null"),
        fields.stream()
            .map(f -> f.label() + " " + f.kind() + " " + f.required() + " " + f.defaultValue())
            .toList());
  }

  @Test
  public void aLanguageFallsBackOnItsParentAndThenOnTheBaseFile() throws IOException {
    SettingsDeclaration declared = read(XML).settings();
    assertEquals("主机", declared.translate("%hosts", Locale.SIMPLIFIED_CHINESE));
    assertEquals("Hosts", declared.translate("%hosts", Locale.GERMANY));
  }

  @Test
  public void valuesAreHeldToTheirKind() throws IOException {
    Metatype declared = read(XML);
    declared.requireValid("p", Map.of("size", " 32767", "mode", "ON", "loud", "", "other", "x"));
    Map<String, String> wrong = Map.of("size", "32768", "mode", "maybe", "loud", "yes");
    wrong.forEach(
        (key, value) -> {
          String reason =
              assertThrows(PackFailure.class, () -> declared.requireValid("p", Map.of(key, value)))
                  .reason();
          assertTrue(reason, reason.startsWith("The setting " + key + " must be"));
        });
  }

  @Test
  public void whatTheCheckForgivesReachesThePackAsDeclared() throws IOException {
    SettingsDeclaration declared = read(XML).settings();
    assertEquals(
        Map.of("size", "3", "mode", "on", "loud", "true", "pin", " 12 ", "other", " X"),
        declared.normalize(
            Map.of("size", "3 ", "mode", " ON", "loud", "True ", "pin", " 12 ", "other", " X")));
    assertEquals(
        Map.of("hosts", "", "mode", "maybe"),
        declared.normalize(Map.of("size", " ", "loud", "", "hosts", "", "mode", "maybe")));
  }

  @Test
  public void aDoctypeOrAHugeFileDeclaresNothing() throws IOException {
    for (String xml : List.of("<!DOCTYPE a [<!ENTITY b 'c'>]>" + XML, XML + " ".repeat(1 << 20))) {
      assertSame(Metatype.NONE, read(xml));
    }
  }

  @Test
  public void aDamagedFileNeverYieldsAFieldWithoutAKey() throws IOException {
    Random random = new Random(13);
    for (int round = 0; round < 200; round++) {
      int cut = random.nextInt(XML.length() - 8);
      String xml = XML.substring(0, cut) + XML.substring(cut + 1 + random.nextInt(8));
      read(xml)
          .settings()
          .describe(Locale.ROOT)
          .forEach(one -> assertTrue(xml, !one.key().isBlank()));
    }
  }

  private Metatype read(String xml) throws IOException {
    Path jar = folder.newFile().toPath();
    Map<String, String> files =
        Map.of(
            "META-INF/MANIFEST.MF",
            "Manifest-Version: 1.0\n",
            "OSGI-INF/metatype/o.xml",
            xml,
            "OSGI-INF/l10n/bundle.properties",
            "hosts=Hosts",
            "OSGI-INF/l10n/bundle_zh.properties",
            "hosts=主机");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (Map.Entry<String, String> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return MetatypeReader.read("p", jar);
  }
}
