/** Starts Gatehouse inside a Java program. {@link dev.gatehouse.embed.Gatehouse} is the entry. */
@NullMarked
package dev.gatehouse.embed;

import org.jspecify.annotations.NullMarked;
