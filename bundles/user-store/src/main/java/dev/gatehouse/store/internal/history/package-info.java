/** Records every change of every entry, whoever made it. */
@NullMarked
package dev.gatehouse.store.internal.history;

import org.jspecify.annotations.NullMarked;
