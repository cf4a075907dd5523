package dev.gatehouse.sample.officehours;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.testkit.TestResource;
import dev.gatehouse.testkit.TestSubject;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import org.junit.Test;

public class OfficeHoursTest {
  private static final String MONDAY = "2030-01-07T";
  private final TestSubject editor = TestSubject.named("editor").withRoles("editors");
  private final TestResource report = TestResource.at("/Revenue", "REPORT");

  @Test
  public void changesAreDeniedOutsideTheHoursOfTheConfiguredZone() {
    assertEquals(Decision.Kind.DENY, write(at(MONDAY + "07:59")));
    assertEquals(Decision.Kind.ABSTAIN, write(at(MONDAY + "08:00")));
    assertEquals(Decision.Kind.ABSTAIN, write(at(MONDAY + "17:59")));
    assertEquals(Decision.Kind.DENY, write(at(MONDAY + "18:00")));
    assertEquals(Decision.Kind.DENY, write(at("2030-01-06T12:00")));
  }

  @Test
  public void readersAndAdministratorsAreNotHeldUp() {
    OfficeHours night = at(MONDAY + "23:00");
    assertEquals(Decision.abstain(), night.authorize(editor, report, Permission.READ));
    assertEquals(
        Decision.abstain(), night.authorize(editor.withRoles("ADMINS"), report, Permission.GRANT));
  }

  @Test
  public void aWrongSettingIsNamed() {
    Exception refusal =
        assertThrows(GatehouseException.class, () -> new OfficeHours(Map.of("closes", "6pm")));
    assertEquals("The setting closes must look like \"18:00\", not \"6pm\"", refusal.getMessage());
    assertThrows(GatehouseException.class, () -> new OfficeHours(Map.of("opens", "19:00")));
  }

  private static OfficeHours at(String shanghaiTime) {
    return new OfficeHours(
        Map.of("zone", "Asia/Shanghai"),
        Clock.fixed(Instant.parse(shanghaiTime + ":00+08:00"), ZoneOffset.UTC));
  }

  private Decision.Kind write(OfficeHours hours) {
    return hours.authorize(editor, report, Permission.WRITE).kind();
  }
}
