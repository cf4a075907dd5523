package dev.gatehouse.api.module;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class PackSettingsTest {
  @Test
  public void whatTheRuntimeAddsAndEmptyValuesAreNoSettings() {
    assertTrue(
        new PackSettings(
                Map.of("component.id", 7L, "service.pid", "x", "$000.target", "(a=b)", "url", " "))
            .isEmpty());
  }

  @Test
  public void valuesAreReadAsPeopleWriteThem() {
    assertEquals(List.of("a", "b", "c"), of(" a, b，c,").list("key"));
    assertEquals("a", of(" a ").required("key"));
    assertEquals(" a ", of(" a ").secret("key"));
    assertTrue(of("TRUE").flag("key", false));
    assertEquals(7, of("7").number("key", 1, 0, 7));
    assertEquals(
        Duration.ofMinutes(2),
        of("2 m").duration("key", Duration.ZERO, Duration.ZERO, Duration.ofHours(1)));
  }

  @Test
  public void aBadValueIsRefusedWithItsKey() {
    refused(() -> of("yes").flag("key", false));
    refused(() -> of("9999999999").number("key", 1, 0, Integer.MAX_VALUE));
    refused(() -> of("5").duration("key", Duration.ZERO, Duration.ZERO, Duration.ofHours(1)));
    refused(() -> of("2h").duration("key", Duration.ZERO, Duration.ZERO, Duration.ofHours(1)));
    refused(() -> of("").required("key"));
    refused(() -> of("x").allowOnly(List.of("other")));
  }

  @Test
  public void plainHttpIsOnlyForThisMachineUnlessAllowed() {
    for (String url :
        List.of(
            "https://pdp.example.com/x",
            "http://localhost:1",
            "http://127.0.0.1",
            "http://[::1]:2")) {
      assertEquals(URI.create(url), of(url).secureUrl("key"));
    }
    for (String url :
        List.of(
            "http://example.com",
            "http://127.0.0.1.example.com",
            "ftp://localhost",
            "example.com",
            "https://a:b@example.com",
            "https://a b")) {
      refused(() -> of(url).secureUrl("key"));
    }
    assertEquals(
        "example.com",
        new PackSettings(Map.of("key", "http://example.com", "allow-http", "true"))
            .secureUrl("key")
            .getHost());
  }

  private static PackSettings of(String value) {
    return new PackSettings(Map.of("key", value));
  }

  private static void refused(Runnable reading) {
    assertEquals("key", assertThrows(GatehouseException.class, reading::run).field());
  }

  @interface Declared {
    int pool$_$size() default 8;

    String[] action_names() default {"a", "b"};

    String url();
  }

  @Test
  public void aDeclarationGivesTheDefaultsAndTheOnlyKeys() {
    PackSettings unset = new PackSettings(Map.of(), Declared.class);
    assertTrue(unset.isEmpty());
    assertEquals(8, unset.number("pool-size", 1, 9));
    assertEquals(List.of("a", "b"), unset.list("action.names"));
    assertThrows(GatehouseException.class, () -> unset.required("url"));
    assertEquals(
        2, new PackSettings(Map.of("pool-size", "2"), Declared.class).number("pool-size", 1, 9));
    assertThrows(
        GatehouseException.class, () -> new PackSettings(Map.of("pool.size", "2"), Declared.class));
  }
}
