package dev.gatehouse.it.compatibility;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.backup.SampleData;
import dev.gatehouse.it.cluster.Hosts;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import java.io.IOException;
import java.util.List;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** What the release wrote to each server, under this version. */
@RunWith(Parameterized.class)
public class ServerUpgradeIT {
  @Parameterized.Parameter public TestDatabases kind;

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> servers() {
    return TestDatabases.andMySql(TestDatabases.servers());
  }

  @Test
  public void theDataOpensWholeAndJobsWrittenForTheReleaseAreObeyed() throws IOException {
    Distribution release = Release.distribution();
    try (TestDatabase server = kind.create();
        HostRule host = Hosts.on(server).distribution(release)) {
      if (kind == TestDatabases.MYSQL) {
        Hosts.withMySqlDriver(host, server);
      }
      SampleData data =
          SampleData.write(host.start(), release.root().resolve("samples/open-reports.jar"));
      host.stop().expect(0);

      data.assertWholeIn(host.distribution(Distribution.built()).start());

      assertEquals(0, host.admin().get("/doctor").ok().path("items").size());
      server.execute(
          "DELETE FROM t_user_role WHERE c_userid = 'clerk'", "DELETE FROM t_group_role");
      eventually().until(() -> !Hosts.allowed(host.admin(), "clerk"));
      server.execute("INSERT INTO t_user_role VALUES ('staff', 'clerk')");
      eventually().until(() -> Hosts.allowed(host.admin(), "clerk"));
    }
  }
}
