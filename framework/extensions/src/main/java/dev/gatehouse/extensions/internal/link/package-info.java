/** Reads and rewrites the byte code of packs, without running it. */
@NullMarked
package dev.gatehouse.extensions.internal.link;

import org.jspecify.annotations.NullMarked;
