package dev.gatehouse.spring;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.client.GatehouseClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.After;
import org.junit.Test;
import org.springframework.beans.BeansException;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.DenyAllPermissionEvaluator;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** The beans, without a web server. */
public class AutoConfigurationTest {
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();

  @After
  public void close() {
    context.close();
  }

  private void start(Map<String, Object> properties) {
    MutablePropertySources sources = context.getEnvironment().getPropertySources();
    sources.remove(StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME);
    sources.addFirst(new MapPropertySource("test", properties));
    context.register(GatehouseAutoConfiguration.class);
    context.refresh();
  }

  private void assertRefusesToStart(Map<String, Object> properties, String words) {
    String messages = "";
    for (Throwable e = assertThrows(BeansException.class, () -> start(properties));
        e != null;
        e = e.getCause()) {
      messages += e.getMessage();
    }
    assertTrue(messages, messages.contains(words));
  }

  @Test
  public void withoutAHostItDoesNotStart() {
    assertRefusesToStart(Map.of(), "Set gatehouse.url");
  }

  @Test
  public void withTwoHostsItDoesNotStart() {
    assertRefusesToStart(
        Map.of("gatehouse.url", "http://127.0.0.1", "gatehouse.embedded.home", "target/home"),
        "Remove one");
  }

  @Test
  public void withABadAddressItDoesNotStart() {
    assertRefusesToStart(Map.of("gatehouse.url", "gatehouse"), "Check gatehouse.url");
  }

  @Test
  public void theApplicationsOwnBeansGoFirst() {
    context.registerBean(GatehouseClient.class, () -> GatehouseClient.of("http://127.0.0.1"));
    context.registerBean(UserDetailsService.class, () -> new InMemoryUserDetailsManager());
    context.registerBean(PermissionEvaluator.class, DenyAllPermissionEvaluator::new);
    context.registerBean(
        "own", MethodSecurityExpressionHandler.class, DefaultMethodSecurityExpressionHandler::new);
    start(Map.of());

    assertEquals(Map.of(), context.getBeansOfType(GatehouseAuthenticationProvider.class));
    assertEquals(Map.of(), context.getBeansOfType(GatehousePermissions.class));
    assertEquals(
        Set.of("own"), context.getBeansOfType(MethodSecurityExpressionHandler.class).keySet());
  }

  @Test
  public void aHostThatNeverAnswersDenies() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"))) {
      start(
          Map.of(
              "gatehouse.url",
              "http://127.0.0.1:" + silent.getLocalPort(),
              "gatehouse.timeout",
              "50ms"));
      GatehouseAuthenticationProvider provider =
          context.getBean(GatehouseAuthenticationProvider.class);
      PermissionEvaluator permissions = context.getBean(PermissionEvaluator.class);
      GatehouseAuthentication ann =
          new GatehouseAuthentication(
              new GatehouseUser("ann", "ann", null, null, List.of()), List.of(), "gtl_a", true);

      assertThrows(
          AuthenticationServiceException.class,
          () ->
              provider.authenticate(
                  UsernamePasswordAuthenticationToken.unauthenticated("ann", "secret")));
      assertThrows(AuthenticationServiceException.class, () -> provider.refresh(ann));
      assertThrows(
          AccessDeniedException.class, () -> permissions.hasPermission(ann, "orders", "READ"));
      assertFalse(
          permissions.hasPermission(
              new TestingAuthenticationToken("ann", "", "ROLE_ADMINS"), "orders", "READ"));
    }
  }

  @Test
  public void theMetadataDescribesEveryPropertyOfTheManual() throws IOException {
    String metadata =
        Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
    List<String> names =
        Pattern.compile("(?m)^\\| `(gatehouse\\.[a-z.-]*[a-z])")
            .matcher(Files.readString(Path.of("../../docs/reference/spring-boot.md")))
            .results()
            .map(name -> name.group(1))
            .toList();

    assertEquals(9, names.size());
    for (String name : names) {
      assertTrue(
          name, Pattern.compile('"' + name + "\",[^}]*\"description\"").matcher(metadata).find());
    }
  }
}
