package dev.gatehouse.spring;

import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Role;
import java.lang.reflect.Proxy;
import org.junit.Test;
import org.springframework.security.authentication.CredentialsExpiredException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;

public class GatehouseAuthenticationProviderTest {
  @Test
  public void aTemporaryPasswordIsAnExpiredCredentialAndNoOutage() {
    HostConnection host =
        (HostConnection)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {HostConnection.class},
                (proxy, method, arguments) -> {
                  throw new GatehouseException(ErrorCode.PASSWORD_CHANGE_REQUIRED, "Temporary");
                });
    assertThrows(
        CredentialsExpiredException.class,
        () ->
            new GatehouseAuthenticationProvider(host, Role::id)
                .authenticate(UsernamePasswordAuthenticationToken.unauthenticated("ann", "once")));
  }
}
