package dev.gatehouse.client;

/**
 * What was read, with the version that it was read at.
 *
 * @param etag for {@link GatehouseClient#withIfMatch}
 */
public record Tagged<T>(T value, String etag) {}
