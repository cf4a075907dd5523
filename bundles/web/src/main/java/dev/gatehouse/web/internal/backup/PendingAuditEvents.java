package dev.gatehouse.web.internal.backup;

import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.state.AuditLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Audits what the command line did while the host was stopped, such as a restore. Each line of the
 * file is an action, a space and the detail.
 */
@Component(immediate = true)
public final class PendingAuditEvents {
  @Activate
  public PendingAuditEvents(@Reference Host host, @Reference AuditLog audit) throws IOException {
    Path file = host.home().resolve("data/pending-audit");
    if (Files.exists(file)) {
      for (String line : Files.readAllLines(file)) {
        String[] event = line.split(" ", 2);
        if (event.length == 2) {
          audit.record(Caller.OPERATOR, event[0], host.nodeId(), event[1]);
        }
      }
      Files.delete(file);
    }
  }
}
