/** Work on the database of a host that is stopped, for the command line. */
@NullMarked
package dev.gatehouse.store.internal.offline;

import org.jspecify.annotations.NullMarked;
