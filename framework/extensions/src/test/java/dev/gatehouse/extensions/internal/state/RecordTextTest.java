package dev.gatehouse.extensions.internal.state;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.Test;

public class RecordTextTest {
  private static final ExtensionPoint<Runnable> RESOURCE =
      ExtensionPoint.one("resource", Runnable.class);

  private final Random random = new Random(3);

  private String text() {
    int[] letters = "a.=:#!\\ \n\r\t\0权😀".codePoints().toArray();
    StringBuilder text = new StringBuilder();
    random
        .ints(random.nextInt(8), 0, letters.length)
        .forEach(i -> text.appendCodePoint(letters[i]));
    return text.toString();
  }

  private Release release() {
    return new Release(
        text(),
        text(),
        text(),
        text(),
        random.nextInt(),
        random.nextBoolean() ? null : text(),
        text(),
        Instant.ofEpochMilli(random.nextInt()),
        random.nextBoolean());
  }

  @Test
  public void anyStateComesBackFromPrintableAscii() {
    for (int round = 0; round < 200; round++) {
      StoredPack.Attempt attempt =
          new StoredPack.Attempt(null, text(), text(), List.of(text(), text()));
      DesiredState desired =
          DesiredState.NOTHING
              .withPack(
                  text(), pack -> pack.deployed(release()).deployed(release()).withAttempt(attempt))
              .withPack(
                  text(),
                  pack ->
                      pack.with(
                          new Promotion(
                              text(),
                              text(),
                              text(),
                              text(),
                              new DesiredState.OperatorChoice(text(), text(), Instant.EPOCH),
                              null)))
              .withPack(text(), pack -> pack.withSettings(Map.of(text(), text())))
              .withOperatorChoice(
                  RESOURCE, new DesiredState.OperatorChoice(text(), text(), Instant.EPOCH))
              .withTrial(
                  random.nextBoolean()
                      ? null
                      : new DesiredState.Trial(text(), text(), release(), Instant.EPOCH));
      String stored = RecordText.write(desired);
      assertTrue(
          stored, stored.chars().allMatch(c -> c < 127 && (c >= ' ' || c == '\n' || c == '\r')));
      assertEquals(desired, RecordText.read(stored, DesiredState.class));
    }
  }

  @Test
  public void theStoredFormatStaysReadable() {
    String stored =
        """
        v1=
        v1.later=ignored
        v1.operator.0.key=resource
        v1.operator.0.value=
        v1.operator.0.value.className=a.B
        v1.operator.0.value.by=admin
        v1.operator.0.value.at=1970-01-01T00:00:00Z
        v1.packs.0.key=p
        v1.packs.0.value=
        v1.packs.0.value.name=p
        v1.packs.0.value.holds.0.key=function
        v1.packs.0.value.holds.0.value=a.F
        v1.packs.0.value.current=
        v1.packs.0.value.current.name=p
        v1.packs.0.value.current.version=1
        v1.packs.0.value.current.checksum=ab
        v1.packs.0.value.current.fileName=p.jar
        v1.packs.0.value.current.priority=100
        v1.packs.0.value.current.by=admin
        v1.packs.0.value.current.at=1970-01-01T00:00:00Z
        """;
    Release release =
        new Release("p", "1", "ab", "p.jar", 100, null, "admin", Instant.EPOCH, false);
    assertEquals(
        DesiredState.NOTHING
            .withOperatorChoice(
                RESOURCE, new DesiredState.OperatorChoice("a.B", "admin", Instant.EPOCH))
            .withPack("p", pack -> pack.deployed(release).withHolds(Map.of("function", "a.F"))),
        RecordText.read(stored, DesiredState.class));
  }

  @Test
  public void aDamagedDocumentIsNeverTakenForAnEmptyOne() {
    assertThrows(GatehouseException.class, () -> RecordText.read("", DesiredState.class));
  }
}
