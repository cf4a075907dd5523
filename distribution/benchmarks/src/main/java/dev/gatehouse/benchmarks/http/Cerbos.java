package dev.gatehouse.benchmarks.http;

import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Cerbos with the flat population's rule: a user may read what is granted to one of their roles.
 */
final class Cerbos {
  static final String NAME = "Cerbos 0.55.0";

  /** Names its program, as {@code .ci/services/cerbos.sh} prints it. */
  static final String VARIABLE = "GATEHOUSE_TEST_CERBOS";

  private static final String POLICY =
      """
      apiVersion: api.cerbos.dev/v1
      resourcePolicy:
        resource: RESOURCE
        version: default
        rules:
          - actions: [read]
            effect: EFFECT_ALLOW
            roles: ["*"]
            condition:
              match:
                expr: hasIntersection(P.roles, R.attr.readers)
      """;

  private Cerbos() {}

  /** It logs no requests, as Gatehouse does not either. */
  static ChildProcess start(Rig rig, String program, int port) throws Exception {
    Path folder = rig.newFolder();
    Path policies = Files.createDirectory(folder.resolve("policies"));
    Files.writeString(policies.resolve("resource.yaml"), POLICY);
    Path config =
        Files.writeString(
            folder.resolve("cerbos.yaml"),
            """
            server:
              httpListenAddr: 127.0.0.1:%d
              grpcListenAddr: 127.0.0.1:%d
            storage:
              driver: disk
              disk:
                directory: '%s'
            telemetry:
              disabled: true
            """
                .formatted(port, Rig.freePort(), policies));
    ChildProcess process =
        new ChildProcess(
            List.of(program, "server", "--config", config.toString(), "--log-level", "error"),
            Map.of("CERBOS_NO_TELEMETRY", "1"),
            folder.resolve("output"));
    process.awaitReady(() -> new Api(port, "").answers("/_cerbos/health"));
    return process;
  }
}
