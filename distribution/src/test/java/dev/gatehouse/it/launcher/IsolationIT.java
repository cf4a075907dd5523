package dev.gatehouse.it.launcher;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.IFunctionAuth;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import javax.inject.Inject;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceEvent;
import org.osgi.service.condition.Condition;

/** What a host bundle sees of packs. The probe is one, and imports whatever it can. */
@RunWith(PaxExam.class)
public class IsolationIT {
  @Inject BundleContext context;
  @Inject Packs packs;
  @Inject Strategies strategies;
  @Inject Rehearsals rehearsals;

  @Configuration
  public static Option[] theDistributionAndSomePacks() throws IOException {
    return IsolationSetup.options();
  }

  @Test
  public void theHostSeesOnlyTheServicesInForceAndNeverWiresToAPack() throws Exception {
    ExtensionPoint<IFunctionAuth> function = ExtensionPoint.one("function", IFunctionAuth.class);
    assertFalse(strategies.isBuiltIn(function));
    assertTrue(strategies.call(function, strategy -> "asked") instanceof Outcome.Failed);
    context.registerService(
        Condition.class,
        Condition.INSTANCE,
        FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, Host.CORE_STARTED)));
    await().atMost(Duration.ofMinutes(3)).until(() -> strategies.isBuiltIn(function));

    List<Object> announced = new CopyOnWriteArrayList<>();
    context.addServiceListener(
        event -> {
          if (event.getType() == ServiceEvent.REGISTERED) {
            announced.add(((Supplier<?>) context.getService(event.getServiceReference())).get());
          }
        },
        "(objectClass=" + Supplier.class.getName() + ")");
    assertThrows(
        GatehouseException.class, () -> packs.deploy(Caller.OPERATOR, jar("rejected"), null));
    packs.deployShadow(Caller.OPERATOR, jar("shadow"), null, null);
    assertEquals(0, context.getServiceReferences(Supplier.class, null).size());
    rehearsals.discard(Caller.OPERATOR);
    packs.deploy(Caller.OPERATOR, jar("first"), null);
    packs.deploy(Caller.OPERATOR, jar("second"), null);

    assertEquals(List.of("first", "second"), announced);
    assertEquals(1, context.getServiceReferences(Supplier.class, null).size());
    assertThrows(
        ClassNotFoundException.class, () -> context.getBundle().loadClass("offering.Word"));
  }

  private Path jar(String word) {
    return Path.of(context.getProperty("packs"), word + ".jar");
  }
}
