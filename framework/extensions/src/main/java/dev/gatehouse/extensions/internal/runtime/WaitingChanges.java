package dev.gatehouse.extensions.internal.runtime;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/** The changes that wait behind a starting version, so that one which hangs can make way. */
public final class WaitingChanges {
  private final Set<Claim> claims = ConcurrentHashMap.newKeySet();

  /** Until the claim is closed, the pack has a successor whenever the test passes. */
  public Claim claim(String pack, BooleanSupplier arrived) {
    Claim claim = new Claim(pack, arrived);
    claims.add(claim);
    return claim;
  }

  boolean waitFor(String pack) {
    return claims.stream()
        .anyMatch(claim -> claim.pack.equals(pack) && claim.arrived.getAsBoolean());
  }

  /** One change's place in line. */
  public final class Claim implements AutoCloseable {
    private final String pack;
    private final BooleanSupplier arrived;

    private Claim(String pack, BooleanSupplier arrived) {
      this.pack = pack;
      this.arrived = arrived;
    }

    @Override
    public void close() {
      claims.remove(this);
    }
  }
}
