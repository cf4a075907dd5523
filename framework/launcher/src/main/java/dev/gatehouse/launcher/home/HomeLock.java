package dev.gatehouse.launcher.home;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.embed.internal.HomeClaim;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import java.io.IOException;

/** A command's hold on the home of a stopped host. */
public final class HomeLock implements AutoCloseable {
  private final HomeClaim claim;

  private HomeLock(HomeClaim claim) {
    this.claim = claim;
  }

  /** Takes the home, creating its owner-only data folder. */
  public static HomeLock acquire(Home home) throws IOException {
    try {
      return new HomeLock(HomeClaim.take(home.root()));
    } catch (GatehouseException inUse) {
      throw new CommandFailure(Exit.FAILED, String.valueOf(inUse.getMessage()));
    }
  }

  /** Whether another process holds the home. */
  public static boolean isHeld(Home home) throws IOException {
    return HomeClaim.isHeld(home.root());
  }

  @Override
  public void close() throws IOException {
    claim.close();
  }
}
