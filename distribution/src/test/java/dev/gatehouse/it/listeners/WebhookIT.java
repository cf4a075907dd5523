package dev.gatehouse.it.listeners;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.cluster.Hosts;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** The shipped webhook pack, posting to the manual's receiver from a real process. */
public class WebhookIT {
  @Rule public final HostRule host = new HostRule();
  @Rule public final ManualReceiver receiver = new ManualReceiver();

  @Test
  public void refusedPostsShowAsLagAndArriveInOrderAfterAKill() {
    host.operator().post("/extensions", Distribution.sample("webhook")).expect(201);
    assertEquals("Without settings it is no listener", 0, listeners().size());
    receiver.configure(host.operator(), "whsec_" + "w".repeat(44));
    Hosts.seed(host.operator());
    host.operator()
        .post("/imports", "User ID,User Name\nu1,one\n".getBytes(StandardCharsets.UTF_8))
        .ok();
    host.admin();
    host.operator().delete("/users/u1").ok();

    HostRule.eventually().until(() -> listeners().at("/0/state").asText().equals("FAILING"));
    assertEquals(5, listeners().at("/0/lagEvents").asInt());
    String shown = host.cli("listeners").expect(0).out();
    assertTrue(shown, shown.matches("(?s).*webhook +FAILING +5 .*role.created.*HTTP 401.*"));
    String metric = "gatehouse_listener_lag_events{listener=\"" + ManualReceiver.PACK + "\"} 5";
    HostRule.eventually().until(() -> host.operator().get("/metrics").text().contains(metric));
    host.cli("listeners", "skip", ManualReceiver.PACK).expect(0);

    host.kill();
    host.start();
    receiver.configure(host.operator(), ManualReceiver.SECRET);
    receiver.hears(
        List.of(
            "resource.created report operator:local",
            "user.created u1 operator:local",
            "user.login admin admin",
            "user.deleted u1 operator:local"));
    HostRule.eventually().until(() -> listeners().at("/0/state").asText().equals("CURRENT"));
    assertTrue(listeners().at("/0/failure").isNull());
    String tested = host.cli("settings", "test", ManualReceiver.PACK).expect(0).out();
    assertTrue(tested, tested.contains("Receiver: It took a signed webhook.test"));
    assertFalse(host.log().contains(ManualReceiver.SECRET));
  }

  private JsonNode listeners() {
    return host.operator().get("/listeners").ok().path("items");
  }
}
