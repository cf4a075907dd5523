package dev.gatehouse.api.extension;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Work done with one implementation, on a thread of that implementation's pack. Do not keep the
 * implementation or let it escape: its pack may stop as soon as the work returns.
 */
@FunctionalInterface
@ConsumerType
public interface ExtensionCall<S, R> {
  /** Null counts as a failure. */
  @Nullable R apply(S implementation) throws Exception;
}
