package dev.gatehouse.launcher.run;

import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.LocalCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.home.Home;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the host. */
@Command(name = "run", description = "Run the host in the foreground, until Ctrl-C or SIGTERM.")
public final class RunCommand extends LocalCommand {
  @Option(names = "--home", paramLabel = "DIR", description = Home.HELP)
  @Nullable Path home;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port; 0 for any free one. Default: the setting http.port, or else 38080.")
  @Nullable Integer port;

  @Option(names = "--demo", description = "Add a small sample organisation and resource tree.")
  boolean demo;

  @Option(
      names = "--safe",
      description =
          "Run no pack and deny what packs would decide, so that one can be undeployed or rolled back.")
  boolean safe;

  @Override
  protected Exit run(Output out) {
    return new HostProcess(new RunOptions(home, port, demo, safe), out).run();
  }
}
