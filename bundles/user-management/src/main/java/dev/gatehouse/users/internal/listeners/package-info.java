/** Delivers the event log to the packs' listeners. */
@NullMarked
package dev.gatehouse.users.internal.listeners;

import org.jspecify.annotations.NullMarked;
