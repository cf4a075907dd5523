/** What a host notes in its home for the command line. No other bundle sees it. */
@NullMarked
package dev.gatehouse.host.home;

import org.jspecify.annotations.NullMarked;
