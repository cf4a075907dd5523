package dev.gatehouse.benchmarks.rig.pack;

/** The same, and it says that it never blocks. */
public final class NeverBlockingStrategy extends OrdinaryStrategy {
  @Override
  public boolean neverBlocks() {
    return true;
  }
}
