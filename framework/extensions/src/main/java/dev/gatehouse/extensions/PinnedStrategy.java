package dev.gatehouse.extensions;

import java.time.Duration;

/**
 * One version of a strategy, for work that takes many calls and must not mix versions. It does not
 * hold up a swap: its calls fail once the version has stopped.
 *
 * @param checksum the SHA-256 of the pack's jar
 * @param deadline of each call
 */
public record PinnedStrategy<S>(
    Extension<S> extension, String pack, String version, String checksum, Duration deadline) {}
