/** The names behind the ids in the audit log. */
@NullMarked
package dev.gatehouse.store.internal.names;

import org.jspecify.annotations.NullMarked;
