package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.host.state.AuditLog.Entry;
import dev.gatehouse.host.state.SharedState;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Reads and changes the one document that all nodes follow. */
public final class DesiredStore {
  private static final String SPACE = "extensions";
  private static final String KEY = "desired";

  /** The document at one revision, which is 0 before the first write. */
  public record Revision(long number, DesiredState desired) {}

  private final SharedState shared;
  private final JarStore jars;
  private final DeploymentLog deploymentLog;
  private volatile Revision last = new Revision(0, DesiredState.NOTHING);

  public DesiredStore(SharedState shared, JarStore jars, DeploymentLog deploymentLog) {
    this.shared = shared;
    this.jars = jars;
    this.deploymentLog = deploymentLog;
  }

  /** The latest revision that this node has seen. */
  public Revision last() {
    return last;
  }

  public Revision read() {
    SharedState.Document stored = shared.get(SPACE, KEY);
    Revision known = last;
    if (stored == null) {
      return new Revision(0, DesiredState.NOTHING);
    }
    if (stored.revision() != known.number()) {
      known = new Revision(stored.revision(), RecordText.read(stored.text(), DesiredState.class));
      last = known;
    }
    return known;
  }

  /** Applies an edit together with its audit entries, so that no crash can part them. */
  public Revision update(UnaryOperator<DesiredState> edit, Entry... entries) {
    return update(edit, () -> List.of(entries));
  }

  /**
   * Applies the edit, again if another node wrote first, and drops the jars it lets go of. The
   * entries are asked for after each run of the edit.
   */
  public Revision update(UnaryOperator<DesiredState> edit, Supplier<List<Entry>> audit) {
    while (true) {
      Revision before = read();
      DesiredState after = edit.apply(before.desired());
      List<Entry> entries = audit.get();
      if (after.equals(before.desired())) {
        entries.forEach(deploymentLog::record);
        return before;
      }
      Set<String> had = before.desired().checksums();
      Set<String> has = after.checksums();
      has.stream().filter(checksum -> !had.contains(checksum)).forEach(jars::share);
      if (shared.replace(SPACE, KEY, before.number(), RecordText.write(after), entries)) {
        entries.forEach(deploymentLog::log);
        Revision written = new Revision(before.number() + 1, after);
        last = written;
        had.stream().filter(checksum -> !has.contains(checksum)).forEach(jars::unshare);
        return written;
      }
    }
  }

  public SharedState.Watch watch(Runnable listener) {
    return shared.watch(SPACE, listener);
  }
}
