package dev.gatehouse.sample.openreports;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.testkit.TestHost;
import dev.gatehouse.testkit.TestResource;
import dev.gatehouse.testkit.TestSubject;
import org.junit.Before;
import org.junit.Test;

public class OpenReportsTest {
  private final TestHost host = new TestHost();

  @Before
  public void startThePack() throws Exception {
    host.start(new OpenReportsModule(host.catalogTreeModule()));
  }

  @Test
  public void everyoneMayReadAReport() {
    assertEquals(Decision.Kind.ALLOW, ask("/Finance/Revenue", "REPORT", Permission.READ));
    assertEquals(Decision.Kind.ALLOW, ask("/Finance/Revenue", "REPORT", Permission.REFERENCE));
  }

  @Test
  public void writingAndOtherTypesAreLeftToGrants() {
    assertEquals(Decision.Kind.ABSTAIN, ask("/Finance/Revenue", "REPORT", Permission.WRITE));
    assertEquals(Decision.Kind.ABSTAIN, ask("/Finance/Ledger", "DATASET", Permission.READ));
  }

  @Test
  public void confidentialReportsAreLeftToGrants() {
    assertEquals(
        Decision.Kind.ABSTAIN,
        ask("/Finance/Confidential/2030/Payroll", "REPORT", Permission.READ));
  }

  private Decision.Kind ask(String path, String type, Permission permission) {
    return host.check(TestSubject.named("analyst"), TestResource.at(path, type), permission).kind();
  }
}
