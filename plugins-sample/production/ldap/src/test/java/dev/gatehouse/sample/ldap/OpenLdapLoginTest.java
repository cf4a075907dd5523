package dev.gatehouse.sample.ldap;

import static dev.gatehouse.sample.ldap.TestDirectory.BASE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assume.assumeTrue;

import dev.gatehouse.api.auth.AuthenticationResult;
import java.util.List;
import java.util.Map;
import org.junit.Test;

/** Against the server of {@code .ci/services/openldap.sh}. */
public class OpenLdapLoginTest {
  @Test
  public void logsInOverStartTlsWithRolesFromNestedGroups() throws Exception {
    String url = System.getenv("GATEHOUSE_TEST_OPENLDAP_URL");
    assumeTrue("Skipped: GATEHOUSE_TEST_OPENLDAP_URL is not set", url != null);
    String password = System.getenv("GATEHOUSE_TEST_OPENLDAP_PASSWORD");
    LdapAuthentication pack =
        new LdapAuthentication(
            Map.of(
                "url",
                url,
                "start-tls",
                "true",
                "ca-file",
                System.getenv("GATEHOUSE_TEST_OPENLDAP_CA_FILE"),
                "base-dn",
                BASE,
                "bind-dn",
                "cn=reader," + BASE,
                "bind-password",
                password,
                "role-mapping",
                "cn=staff," + BASE + " => viewer",
                "read-timeout",
                "60s",
                "connect-timeout",
                "60s"));
    try {
      assertEquals(
          List.of("viewer"),
          pack.authenticate("User1", password.toCharArray()).profile().roleIds());
      assertEquals(
          List.of(), pack.authenticate("user250", password.toCharArray()).profile().roleIds());
      assertEquals(
          AuthenticationResult.reject(), pack.authenticate("user1", "wrong".toCharArray()));
      assertEquals(
          AuthenticationResult.abstain(), pack.authenticate("user*", password.toCharArray()));
    } finally {
      pack.stop();
    }
  }
}
