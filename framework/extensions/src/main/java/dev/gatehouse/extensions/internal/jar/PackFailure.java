package dev.gatehouse.extensions.internal.jar;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.util.List;

/**
 * Why a version did not start, in plain words. It never has a cause, because an exception thrown by
 * a pack would keep the pack's classes in memory.
 */
public final class PackFailure extends GatehouseException {
  /** Ends a reason that the operator may overrule. */
  public static final String OVERRIDE =
      ". To override this, use --force (force=true in the HTTP API)";

  private static final long serialVersionUID = 1L;

  private final String pack;
  private final transient List<String> waitingFor;

  public PackFailure(String pack, String reason) {
    this(pack, reason, List.of());
  }

  public PackFailure(String pack, String reason, List<String> waitingFor) {
    super(ErrorCode.PACK_REJECTED, reason);
    this.pack = pack;
    this.waitingFor = List.copyOf(waitingFor);
  }

  /** A failure that another deployment could mend. */
  public static PackFailure waiting(String pack, List<String> missing) {
    return new PackFailure(pack, "It waits for " + String.join("; and for ", missing), missing);
  }

  /** The pack to blame. */
  public String pack() {
    return pack;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  public List<String> waitingFor() {
    return waitingFor;
  }

  public boolean waits() {
    return !waitingFor.isEmpty();
  }
}
