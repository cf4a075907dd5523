package dev.gatehouse.spring;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EffectiveRole;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.CredentialsExpiredException;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/** Has Gatehouse check passwords and tokens. The user's effective roles become authorities. */
public final class GatehouseAuthenticationProvider implements AuthenticationProvider {
  private static final Log LOG = LogFactory.getLog(GatehouseAuthenticationProvider.class);

  private final HostConnection host;
  private final Function<Role, String> authority;

  GatehouseAuthenticationProvider(HostConnection host, Function<Role, String> authority) {
    this.host = host;
    this.authority = authority;
  }

  @Override
  public boolean supports(Class<?> type) {
    return UsernamePasswordAuthenticationToken.class.isAssignableFrom(type)
        || type == BearerCredentials.class;
  }

  @Override
  public Authentication authenticate(Authentication attempt) {
    if (attempt instanceof BearerCredentials bearer) {
      return identify(bearer.getCredentials(), false, attempt.getDetails());
    }
    return identify(logIn(attempt), true, attempt.getDetails());
  }

  private String logIn(Authentication attempt) {
    // The zone of a link-local address means nothing on another machine.
    String address =
        attempt.getDetails() instanceof WebAuthenticationDetails web
                && web.getRemoteAddress() != null
            ? web.getRemoteAddress().replaceAll("%.*|[\\[\\]]", "")
            : null;
    try {
      return host.logIn(attempt.getName(), Objects.toString(attempt.getCredentials(), ""), address);
    } catch (GatehouseException e) {
      throw switch (e.code()) {
        case LOGIN_FAILED -> new BadCredentialsException("Wrong name or password", e);
        case INVALID, TOO_LONG, TOO_LARGE ->
            "address".equals(e.field())
                ? unavailable(e)
                : new BadCredentialsException("Wrong name or password", e);
        case PASSWORD_CHANGE_REQUIRED ->
            new CredentialsExpiredException(
                "The password is temporary; choose your own on the login page of Gatehouse", e);
        case THROTTLED -> new LockedException(e.getMessage(), e);
        case UNAUTHENTICATED, FORBIDDEN -> {
          LOG.error("Gatehouse refuses gatehouse.service-token: " + e.getMessage());
          yield new AuthenticationServiceException("Logins are not set up rightly");
        }
        default -> unavailable(e);
      };
    }
  }

  /** The same login with the user's present name and roles. */
  GatehouseAuthentication refresh(GatehouseAuthentication login) {
    return identify(login.token(), login.byPassword(), login.getDetails());
  }

  private GatehouseAuthentication identify(
      String token, boolean byPassword, @Nullable Object details) {
    try {
      User user = host.userOf(token);
      GatehouseAuthentication login =
          new GatehouseAuthentication(
              new GatehouseUser(
                  user.id(),
                  user.name(),
                  user.alias(),
                  user.attributes().first("email"),
                  user.groupIds()),
              host.rolesOf(token, user.id()).stream()
                  .map(EffectiveRole::role)
                  .map(authority)
                  .map(SimpleGrantedAuthority::new)
                  .toList(),
              token,
              byPassword);
      login.setDetails(details);
      return login;
    } catch (GatehouseException e) {
      throw e.code() == ErrorCode.UNAUTHENTICATED
          ? new BadCredentialsException("The login has ended, or the token is unknown", e)
          : unavailable(e);
    }
  }

  /** A login that cannot be ended now expires by itself, and nobody is left who has its token. */
  void logOut(@Nullable Authentication authentication) {
    if (authentication instanceof GatehouseAuthentication login && login.byPassword()) {
      try {
        host.logOut(login.token());
      } catch (GatehouseException e) {
        LOG.debug("Gatehouse did not end a login: " + e.getMessage());
      }
    }
  }

  /** A login page may show the message, so the host's address goes to the log alone. */
  private static AuthenticationException unavailable(GatehouseException cause) {
    LOG.warn("Gatehouse cannot check a login: " + cause.getMessage());
    return new AuthenticationServiceException(
        "Logins cannot be checked now; try again later", cause);
  }
}
