package dev.gatehouse.testkit;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.CatalogConfig;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.IModule;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.Test;

public class TestHostTest {
  private final TestHost host = new TestHost();
  private final CatalogConfig catalog = host.catalogTreeModule().getConfig();
  private final TestSubject analyst = TestSubject.named("analyst");
  private final TestResource report = TestResource.at("/Finance/Revenue", "REPORT");

  public static class Inconsistent implements IResourcePermissionAuthorization {
    @Override
    public Decision authorize(Subject subject, Resource resource, Permission permission) {
      return Decision.deny("no");
    }

    @Override
    public List<Decision> authorizeAll(List<AccessRequest> requests) {
      return List.of(Decision.allow("yes"));
    }
  }

  @Test
  public void aChoiceHoldsUntilThePackIsUndeployed() throws Exception {
    host.start(
        () ->
            host.userManagerModule()
                .getConfig()
                .setAuthentication((name, password) -> AuthenticationResult.reject()));
    assertEquals(AuthenticationResult.reject(), host.logIn("analyst", "secret"));
    host.close();
    assertEquals(AuthenticationResult.abstain(), host.logIn("analyst", "secret"));
  }

  @Test
  public void aMisspeltClassFailsTheStart() {
    AssertionError error =
        assertThrows(
            AssertionError.class,
            () -> host.start(() -> catalog.setResourcePermissionAuthorization("no.Such")));
    assertTrue(error.getMessage(), error.getMessage().startsWith("no.Such must be an IResource"));
  }

  @Test
  public void aModuleThatThrowsHasChosenNothing() {
    IModule failing =
        () -> {
          catalog.setResourcePermissionAuthorization(new Inconsistent());
          throw new IOException("late");
        };
    assertThrows(IOException.class, () -> host.start(failing));
    assertEquals(Decision.abstain(), host.check(analyst, report, Permission.READ));
  }

  @Test
  public void aNullOrABatchThatDisagreesFailsTheTest() throws Exception {
    host.start(() -> catalog.setResourcePermissionAuthorization(Inconsistent.class.getName()));
    assertThrows(AssertionError.class, () -> host.check(analyst, report, Permission.READ));
    catalog.setResourcePermissionAuthorization((subject, resource, permission) -> null);
    assertThrows(AssertionError.class, () -> host.check(analyst, report, Permission.READ));
  }

  @Test
  public void aStrategySeesAttributesTheContextAndTheAddress() throws Exception {
    class Echo implements IResourcePermissionAuthorization, IAuthentication {
      @Override
      public Decision authorize(Subject subject, Resource resource, Permission permission) {
        return Decision.deny("no context");
      }

      @Override
      public Decision authorize(AccessRequest request) {
        return Decision.allow(request.subject().attribute("site") + " " + request.context());
      }

      @Override
      public AuthenticationResult authenticate(String name, char[] password) {
        return AuthenticationResult.abstain();
      }

      @Override
      public AuthenticationResult authenticate(String name, char[] password, String address) {
        return address.startsWith("192.")
            ? AuthenticationResult.reject()
            : AuthenticationResult.accept();
      }
    }
    catalog.setResourcePermissionAuthorization(new Echo());
    host.userManagerModule().getConfig().setAuthentication(new Echo());
    Subject user =
        analyst.withAttribute("site", "Oslo", "Lima").withRoles("a").withGroup("b").withId("c");
    assertEquals(
        "Oslo {k=v}", host.check(user, report, Permission.READ, Map.of("k", "v")).reason());
    assertEquals(AuthenticationResult.reject(), host.logIn("analyst", "secret", "192.0.2.7"));
    assertEquals(AuthenticationResult.accept(), host.logIn("analyst", "secret"));
  }

  @Test
  public void subjectsAndResourcesKnowWhatLiesAboveThem() {
    TestSubject member = analyst.withGroup("east", "sales");
    assertEquals(Set.of("east"), member.groupIds());
    assertEquals(Set.of("east", "sales", "DEPARTMENT"), member.enclosingGroupIds());
    assertEquals("Revenue", report.name());
    assertEquals("/Finance", report.parentId());
    assertEquals(Resource.ROOT, TestResource.at("/Finance", "FOLDER").parentId());
    assertNull(TestResource.at("/", "FOLDER").parentId());
  }
}
