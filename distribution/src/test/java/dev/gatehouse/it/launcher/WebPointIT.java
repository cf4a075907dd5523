package dev.gatehouse.it.launcher;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.web.WebExtension;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.inject.Inject;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.condition.Condition;

/** The point of routes and pages, seen from inside a plain Felix. */
@RunWith(PaxExam.class)
public class WebPointIT {
  @Inject BundleContext context;
  @Inject Host host;
  @Inject Packs packs;
  @Inject ExtensionPoints points;
  @Inject UserManagerService directory;

  @Configuration
  public static Option[] theDistributionAndTheManualsExample() throws IOException {
    return WebPointSetup.options();
  }

  @Test
  public void routesComeAndGoWithTheirVersionAndARivalNeverJoins() throws IOException {
    context.registerService(
        Condition.class,
        Condition.INSTANCE,
        FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, Host.CORE_STARTED)));
    await().atMost(Duration.ofMinutes(3)).until(() -> Files.exists(operatorFile()));
    assertEquals(404, status());

    deploy("first");
    Extension<WebExtension> first = serving().get(0);
    assertEquals(200, status());
    assertNotNull(directory.getFunctionById("acme.desks"));

    String cause = assertThrows(GatehouseException.class, () -> deploy("rival")).getMessage();
    assertTrue(cause, cause.contains("in the pack com.acme.desks"));
    assertEquals(List.of(first), serving());

    deploy("second");
    assertTrue(first.isRetired());
    assertEquals(1, serving().size());
    assertEquals(200, status());

    packs.undeploy(Caller.OPERATOR, "com.acme.desks");
    assertEquals(List.of(), serving());
    assertEquals(404, status());
  }

  private List<Extension<WebExtension>> serving() {
    return points.serving(ExtensionPoint.all("web", WebExtension.class));
  }

  private void deploy(String name) {
    packs.deploy(Caller.OPERATOR, Path.of(context.getProperty("packs"), name + ".jar"), null);
  }

  private int status() throws IOException {
    Map<String, String> operator = TextFiles.readProperties(operatorFile());
    HttpURLConnection request =
        (HttpURLConnection)
            URI.create(operator.get("url") + "/desks/admin").toURL().openConnection();
    request.setRequestProperty("Authorization", "Bearer " + operator.get("token"));
    try {
      return request.getResponseCode();
    } finally {
      request.disconnect();
    }
  }

  private Path operatorFile() {
    return host.home().resolve("data/operator.properties");
  }
}
