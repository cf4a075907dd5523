package dev.gatehouse.sample.ldap;

import static dev.gatehouse.sample.ldap.TestDirectory.BASE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedExtendedResult;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchEntry;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryOperationInterceptor;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.extensions.WhoAmIExtendedResult;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.AuthenticationResult.Kind;
import dev.gatehouse.api.directory.Attributes;
import java.util.List;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** What a Windows domain controller answers and Samba does not, simulated. */
public class WindowsAnswersTest {
  private static final String ANN = "cn=ann," + BASE;
  private static final String FOREIGNER = "cn=foreigner," + BASE;

  private TestDirectory directory;
  private volatile String identity = "";
  private volatile String lastRange = "otherTelephone;range=2-*";

  private final class Windows extends InMemoryOperationInterceptor {
    @Override
    public void processExtendedResult(InMemoryInterceptedExtendedResult whoAmI) {
      whoAmI.setResult(
          new WhoAmIExtendedResult(
              whoAmI.getMessageID(), ResultCode.SUCCESS, null, null, null, identity, null));
    }

    @Override
    public void processSearchRequest(InMemoryInterceptedSearchRequest search) {
      search.setProperty(
          "rest", search.getRequest().getAttributeList().contains("otherTelephone;range=2-*"));
    }

    @Override
    public void processSearchEntry(InMemoryInterceptedSearchEntry found) {
      Entry entry = found.getSearchEntry().duplicate();
      if ((Boolean) found.getProperty("rest")) {
        entry.addAttribute(lastRange, "3");
      } else {
        entry.addAttribute("otherTelephone;range=0-1", "1", "2");
      }
      found.setSearchEntry(entry);
    }
  }

  @Before
  public void start() throws Exception {
    InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig(BASE);
    config.addInMemoryOperationInterceptor(new Windows());
    directory = new TestDirectory(config);
    directory.server.add(
        "dn: " + ANN,
        "objectClass: user",
        "sAMAccountName: ann",
        "mail: ann@other.test",
        "userPassword: ours");
    directory.server.add("dn: " + FOREIGNER, "objectClass: top", "userPassword: theirs");
    directory.principals.put("EXAMPLE\\ann", ANN);
    directory.principals.put("OTHER\\ann", FOREIGNER);
    directory.principals.put("ann@other.test", FOREIGNER);
  }

  @After
  public void stop() {
    directory.close();
  }

  @Test
  public void whoAmIMustNameTheAccountThatWasFound() throws Exception {
    directory.configure("user-bind=EXAMPLE\\{0}");
    identity = "u:EXAMPLE\\Ann";
    assertEquals("ann", directory.logIn("ann", "ours").profile().name());
    for (String other : List.of("u:EXAMPLE\\bob", "u:OTHER\\ann")) {
      identity = other;
      assertRejected("finds someone else", directory.logIn("ann", "ours"));
    }
  }

  @Test
  public void aNamesakeFromATrustedDomainBindsAndStillGetsNoAccount() throws Exception {
    identity = "u:OTHER\\ann";
    directory.configure("user-bind=EXAMPLE\\{0}");
    for (String typed : List.of("OTHER\\ann", "ann@other.test")) {
      assertRejected("is not among the people", directory.logIn(typed, "theirs"));
    }
    directory.configure("user-bind=EXAMPLE\\{0}", "user-filter=(|(sAMAccountName={0})(mail={0}))");
    assertRejected("finds someone else", directory.logIn("ann@other.test", "theirs"));
    identity = "";
    assertRejected("finds someone else", directory.logIn("ann@other.test", "theirs"));
  }

  @Test
  public void anAttributeThatComesInRangesIsReadWholeOrNotAtAll() throws Exception {
    directory.configure("attribute-mapping=otherTelephone => phones");
    assertEquals(
        Attributes.NONE.with("phones", List.of("1", "2", "3")), directory.analyst().attributes());
    lastRange = "otherTelephone;range=5-*";
    assertTrue(directory.unavailable().contains("break off after 2"));
  }

  private static void assertRejected(String words, AuthenticationResult result) {
    assertEquals(Kind.REJECT, result.kind());
    assertTrue(result.reason(), result.reason().contains(words));
  }
}
