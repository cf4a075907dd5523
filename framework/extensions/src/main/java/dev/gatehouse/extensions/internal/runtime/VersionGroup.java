package dev.gatehouse.extensions.internal.runtime;

import java.util.Set;

/**
 * Versions that start together and take effect together.
 *
 * @param serial higher for a later group
 * @param names the packs that it replaces or removes, whose earlier versions it must not see
 */
public record VersionGroup(long serial, Set<String> names) {}
