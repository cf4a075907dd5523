package dev.gatehouse.web.internal.gateway;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.login.ApplicationPasses;
import java.lang.reflect.Proxy;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.Test;

/** What the gateway answers while a change to the visitor waits behind a large commit. */
public class RequestVerifierTest {
  private static final String ORIGIN = "http://wiki.test";

  private final List<String> log = new ArrayList<>();

  @Test
  public void aUserWhoIsBeingChangedIsRefusedThoughTheRulesAllow() {
    assertEquals(List.of(new GatewayAnswer.Undecided()), answers("/page", true));
    assertEquals(List.of("The gateway denied a request: " + Snapshot.PENDING_REASON), log);
  }

  @Test
  public void anUnchangedUserIsLetInWithTheirHeaders() {
    Map<String, String> ann = IdentityHeaders.of("ann", "ann", "", List.of(), List.of());
    assertEquals(List.of(new GatewayAnswer.Allow(ann)), answers("/page", false));
  }

  @Test
  public void aPublicPathStaysOpenToAUserWhoIsBeingChanged() {
    assertEquals(
        List.of(new GatewayAnswer.Allow(IdentityHeaders.NOBODY)), answers("/static", true));
  }

  private List<GatewayAnswer> answers(String path, boolean changing) {
    Account account =
        new Account(new User("ann", "ann", null, null, true, null, List.of(), List.of()), null);
    Principal principal =
        stub(
            Principal.class,
            Map.of("id", "ann", "changing", changing, "groupIds", Set.of(), "roleIds", Set.of()));
    Directory directory = stub(Directory.class, Map.of("account", account, "principal", principal));
    Snapshot snapshot = stub(Snapshot.class, Map.of("directory", directory));
    RequestVerifier verifier =
        new RequestVerifier(
            stub(Store.class, Map.of("snapshot", snapshot)),
            allowingAll(),
            new PassExchange(stub(ApplicationPasses.class, Map.of("userOf", "ann"))),
            new DenialLog(InstantSource.system(), log::add));
    List<PathRule> paths = List.of(new PathRule("/static", null, true, null));
    List<GatewayAnswer> answers = new ArrayList<>();
    verifier.verify(
        new AccessRules(
            ApplicationFields.checked(
                new Application("wiki", "Wiki", ORIGIN, "wiki", paths, Map.of(), false))),
        new ForwardedRequest("GET", ORIGIN, path, "::1", new GatewayCookies("gatehouse_pass=p")),
        () -> "http://gatehouse.test",
        answers::add);
    return answers;
  }

  @SuppressWarnings("unchecked")
  private static Checks allowingAll() {
    return (Checks)
        Proxy.newProxyInstance(
            Checks.class.getClassLoader(),
            new Class<?>[] {Checks.class},
            (proxy, submit, arguments) -> {
              ((Consumer<Verdict>) arguments[1]).accept(Verdict.of(true, Verdict.BUILT_IN, "Open"));
              return null;
            });
  }

  /** Answers by the method's name, and with null for any other. */
  private static <T> T stub(Class<T> type, Map<String, Object> results) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> results.get(method.getName())));
  }
}
