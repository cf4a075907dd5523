package dev.gatehouse.sample.changefreeze;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.testkit.TestHost;
import dev.gatehouse.testkit.TestSubject;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import org.junit.Test;

public class ChangeFreezeTest {
  private static final String MANAGE = BuiltInFunction.USERS_MANAGE.id();
  private static final Clock NOON =
      Clock.fixed(Instant.parse("2030-01-07T12:00:00Z"), ZoneOffset.UTC);
  private final TestSubject clerk = TestSubject.named("clerk").withRoles("helpdesk");

  @Test
  public void changesAreFrozenForAllButAdministrators() throws Exception {
    TestHost host = deployed(Map.of());
    assertEquals(
        Decision.deny("Changes are frozen until further notice"),
        host.checkFunction(clerk, MANAGE));
    assertEquals(Decision.abstain(), host.checkFunction(clerk.withRoles("ADMINS"), MANAGE));
    assertEquals(
        Decision.abstain(), host.checkFunction(clerk, BuiltInFunction.DIRECTORY_READ.id()));
  }

  @Test
  public void theFreezeEndsOnTime() throws Exception {
    assertEquals(
        Decision.Kind.DENY,
        deployed(Map.of("until", "2030-01-07T20:01+08:00")).checkFunction(clerk, MANAGE).kind());
    assertEquals(
        Decision.abstain(),
        deployed(Map.of("until", "2030-01-07T20:00+08:00")).checkFunction(clerk, MANAGE));
  }

  @Test
  public void anApplicationsOwnFunctionsCanBeFrozenInstead() throws Exception {
    TestHost host = deployed(Map.of("functions", "ledger.post, ledger.close"));
    assertEquals(Decision.Kind.DENY, host.checkFunction(clerk, "ledger.close").kind());
    assertEquals(Decision.abstain(), host.checkFunction(clerk, MANAGE));
  }

  @Test
  public void anUnreadableEndIsRefused() {
    assertThrows(GatehouseException.class, () -> deployed(Map.of("until", "Friday")));
  }

  private static TestHost deployed(Map<String, Object> settings) throws Exception {
    TestHost host = new TestHost().register(new ChangeFreeze(settings, NOON));
    return host.start(new ChangeFreezeModule(host.userManagerModule()));
  }
}
