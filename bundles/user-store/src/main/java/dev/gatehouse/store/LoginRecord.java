package dev.gatehouse.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When and how someone logged in.
 *
 * @param method {@code password}, {@code ticket} or {@code flow}
 * @param address null if it is not known
 */
public record LoginRecord(Instant time, String method, @Nullable String address) {}
