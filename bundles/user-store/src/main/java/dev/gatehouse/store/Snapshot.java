package dev.gatehouse.store;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The directory and the catalog at one moment. Immutable, and never half of a transaction. */
@ProviderType
public interface Snapshot {
  /** The reason for a denial that only a {@link #pending} change causes. */
  String PENDING_REASON =
      "A change that concerns this check waits behind a large commit; try again in a few seconds";

  Directory directory();

  ResourceTree resources();

  /**
   * While a large commit is being read: this snapshot with the small changes that came after that
   * commit. Otherwise null. The tables never were in that state, so use it only to deny, and show
   * it to no strategy. This snapshot's {@link Principal}s already lack the rights that it ends.
   */
  default @Nullable Snapshot pending() {
    return null;
  }
}
