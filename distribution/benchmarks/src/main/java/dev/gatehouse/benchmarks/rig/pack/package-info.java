/** The classes of the pack through which checks are measured. */
@NullMarked
package dev.gatehouse.benchmarks.rig.pack;

import org.jspecify.annotations.NullMarked;
