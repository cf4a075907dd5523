package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.login.ExternalLogin;
import dev.gatehouse.api.login.LoginButton;
import dev.gatehouse.api.login.LoginCallback;
import dev.gatehouse.api.login.LoginRedirect;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.FlowRecords;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.users.login.LoginFlows;
import dev.gatehouse.users.login.Logins;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The host's half of every login flow. All that outlasts a request is in the database. */
@Component
public final class FlowService implements LoginFlows {
  private static final Logger LOG = LoggerFactory.getLogger(FlowService.class);
  private static final Duration ATTEMPT_LIFETIME = Duration.ofMinutes(10);
  private static final int MAX_ENDED_SESSIONS = 100;
  private static final int MAX_LOGGED_LENGTH = 1000;
  private static final Pattern SECRET = Pattern.compile("[\\w-]{43}");
  private static final Pattern WEB_URL = Pattern.compile("(?i)https?://[!-~]{1,12000}");

  /** Starts from one address that have not ended in a login. */
  private static final Throttle.Rate STARTS =
      new Throttle.Rate("starts", 300, Duration.ofMillis(500));

  /** The few of those that an address may take from the reserve. A person needs no more. */
  private static final Throttle.Rate RESERVED_STARTS =
      new Throttle.Rate("reserved starts", 20, Duration.ofMinutes(1));

  /** Bounds the stored attempts, from however many addresses they come. */
  private static final Throttle.Rate ALL_STARTS =
      new Throttle.Rate("all starts", 10_000, Duration.ofMillis(20));

  /** For when those are used up, so that a few busy addresses cannot shut everyone else out. */
  private static final Throttle.Rate RESERVE =
      new Throttle.Rate("reserve", 10_000, Duration.ofMillis(20));

  /** Anyone can cause a refusal, and must not fill the log. */
  private static final Throttle.Rate LOG_LINES =
      new Throttle.Rate("log", 50, Duration.ofSeconds(1));

  private final FlowPoint flows;
  private final FlowRecords records;
  private final LoginService logins;
  private final Store store;
  private final TokenStore tokens;
  private final AuditLog audit;
  private final Clock clock;
  private final Throttle throttle;
  private final LoginCounts counts;

  @Activate
  public FlowService(
      @Reference FlowPoint flows,
      @Reference FlowRecords records,
      @Reference LoginService logins,
      @Reference Store store,
      @Reference TokenStore tokens,
      @Reference AuditLog audit,
      @Reference Host host,
      @Reference Metrics metrics) {
    this(
        flows,
        records,
        logins,
        store,
        tokens,
        audit,
        new Throttle(host.settings(), System::nanoTime),
        metrics);
  }

  FlowService(
      FlowPoint flows,
      FlowRecords records,
      LoginService logins,
      Store store,
      TokenStore tokens,
      AuditLog audit,
      Throttle throttle,
      Metrics metrics) {
    this.flows = flows;
    this.records = records;
    this.logins = logins;
    this.store = store;
    this.tokens = tokens;
    this.audit = audit;
    clock = logins.clock();
    this.throttle = throttle;
    counts = new LoginCounts(metrics, "flow");
  }

  @Override
  public List<LoginButton> buttons() {
    return flows.buttons();
  }

  @Override
  public String browserSecret(@Nullable String shown) {
    return shown != null && SECRET.matcher(shown).matches() ? shown : TokenSecrets.randomText(32);
  }

  @Override
  public String start(Visit visit, String callbackUrl, String next) {
    return logged(
        "The start of a login",
        visit.flowId(),
        visit.address(),
        () -> {
          if (!admitsStart(visit.address())) {
            throw new GatehouseException(ErrorCode.THROTTLED, "too many logins were begun");
          }
          String state = TokenSecrets.randomText(32);
          LoginRedirect redirect =
              flows.call(visit.flowId(), flow -> flow.start(callbackUrl, state));
          String url = webUrl(redirect.url());
          records.addAttempt(
              attemptHash(visit, state),
              new FlowRecords.Attempt(
                  callbackUrl,
                  next,
                  redirect.memo(),
                  clock.millis() + ATTEMPT_LIFETIME.toMillis()));
          return url;
        });
  }

  @Override
  public Returned resume(Visit visit, Map<String, String> parameters) {
    String state = parameters.getOrDefault("state", "");
    FlowRecords.Attempt attempt =
        logged("A login", visit.flowId(), visit.address(), () -> take(visit, state));
    LoginCallback callback =
        new LoginCallback(attempt.callbackUrl(), state, attempt.memo(), parameters);
    return new Returned() {
      @Override
      public String next() {
        return attempt.next();
      }

      @Override
      public Logins.Login finish() {
        return logged(
            "A login",
            visit.flowId(),
            visit.address(),
            () -> counts.count(() -> logIn(visit, callback, attempt.expires())));
      }
    };
  }

  @Override
  public void endSessions(String flowId, Map<String, String> form, String address) {
    // Never throttled: a stranger at the same address could then keep a login alive.
    List<String> keys = logged("A logout message", flowId, address, () -> endedKeys(flowId, form));
    for (String key : keys) {
      for (FlowRecords.Login login : records.loginsOf(sessionHash(flowId, key))) {
        if (tokens.remove(login.tokenId())) {
          audit.record(
              Caller.system("login"), "logout.flow", login.userId(), through(flowId, address));
        }
      }
    }
  }

  @Override
  public @Nullable String logOut(String secret, String returnUrl) {
    Token token = tokens.find(TokenSecrets.hash(secret));
    logins.logOut(secret);
    try {
      FlowRecords.Link link = token == null ? null : records.takeLink(token.id());
      return link == null
          ? null
          : flows
              .call(
                  link.flowId(),
                  flow -> Optional.ofNullable(flow.logoutUrl(link.logoutHint(), returnUrl)))
              .map(FlowService::webUrl)
              .orElse(null);
    } catch (GatehouseException e) {
      LOG.warn("A login has ended here, but not at its provider: {}", loggable(e.getMessage()));
      return null;
    }
  }

  private boolean admitsStart(String address) {
    return throttle.spend(STARTS, address)
        && (throttle.spend(ALL_STARTS, "")
            || (throttle.spend(RESERVED_STARTS, address) && throttle.spend(RESERVE, "")));
  }

  private FlowRecords.Attempt take(Visit visit, String state) {
    FlowRecords.Attempt attempt =
        SECRET.matcher(state).matches() ? records.takeAttempt(attemptHash(visit, state)) : null;
    if (attempt == null) {
      throw new GatehouseException(
          ErrorCode.UNAUTHENTICATED,
          "its state is unknown or used, or the browser lacks the cookie that it began with");
    }
    return attempt;
  }

  private Logins.Login logIn(Visit visit, LoginCallback callback, long expires) {
    if (clock.millis() >= expires) {
      throw new GatehouseException(ErrorCode.UNAUTHENTICATED, "it took more than ten minutes");
    }
    String flowId = visit.flowId();
    ExternalLogin external = flows.call(flowId, flow -> flow.finish(callback));
    Logins.Login login;
    try {
      store.catchUp();
      String userId = new Provisioner(store).provision(external.user());
      if (userId.equals(User.ADMIN)) {
        throw new LoginRefusedException("no pack may log anyone in as admin");
      }
      login =
          logins.open(
              LoginRefusedException.unlessActive(store.snapshot().directory(), userId),
              "flow",
              visit.address(),
              through(flowId, visit.address()));
    } catch (LoginRefusedException e) {
      throw new GatehouseException(ErrorCode.FORBIDDEN, String.valueOf(e.getMessage()));
    }
    // Should this fail, nobody ever learns the token that the provider could not end.
    Token token = tokens.find(TokenSecrets.hash(login.token()));
    if (token == null) {
      throw new GatehouseException(ErrorCode.FORBIDDEN, "it was ended at once");
    }
    records.addLink(
        new FlowRecords.Link(
            token.id(), flowId, external.logoutHint(), login.expires().toEpochMilli()),
        external.sessionKeys().stream()
            .map(key -> sessionHash(flowId, key))
            .collect(Collectors.toSet()));
    throttle.refund(STARTS, visit.address());
    throttle.refund(RESERVED_STARTS, visit.address());
    return login;
  }

  private List<String> endedKeys(String flowId, Map<String, String> form) {
    List<String> keys = flows.call(flowId, flow -> List.copyOf(flow.endedSessions(form)));
    if (keys.size() > MAX_ENDED_SESSIONS) {
      throw new GatehouseException(
          ErrorCode.LOGIN_FAILED, "it names more than " + MAX_ENDED_SESSIONS + " sessions");
    }
    return keys;
  }

  /** Logs why the work failed, and keeps that from the anonymous caller. */
  private <T> T logged(String what, String flowId, String address, Supplier<T> work) {
    try {
      return work.get();
    } catch (GatehouseException e) {
      if (throttle.spend(LOG_LINES, address)) {
        LOG.info(
            "{} through {} from {} failed: {}",
            what,
            loggable(flowId),
            loggable(address),
            loggable(e.getMessage()));
      }
      throw new GatehouseException(e.code(), what + " failed; the host's log has the cause");
    }
  }

  private static String loggable(@Nullable String text) {
    String whole = Objects.requireNonNullElse(text, "");
    return LoginRefusedException.printable(
        whole.substring(0, Math.min(whole.length(), MAX_LOGGED_LENGTH)));
  }

  private static String through(String flowId, String address) {
    return "Through " + flowId + ", from " + LoginRefusedException.printable(address);
  }

  /** Another browser or flow does not even find the attempt, so it cannot use it up. */
  private static String attemptHash(Visit visit, String state) {
    return TokenSecrets.hash(
        state + " " + TokenSecrets.hash(visit.secret()) + " " + visit.flowId());
  }

  /** One provider cannot end the logins of another. */
  private static String sessionHash(String flowId, String key) {
    return TokenSecrets.hash(flowId + " " + key);
  }

  private static String webUrl(String url) {
    if (!WEB_URL.matcher(url).matches()) {
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE,
          "the flow gave no percent-encoded http or https URL of up to 12,000 characters");
    }
    return url;
  }
}
