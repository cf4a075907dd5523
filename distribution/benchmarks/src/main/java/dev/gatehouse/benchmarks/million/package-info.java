/** A host with a million users on PostgreSQL. */
@NullMarked
package dev.gatehouse.benchmarks.million;

import org.jspecify.annotations.NullMarked;
