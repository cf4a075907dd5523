/** Posts signed events to another system. */
@NullMarked
package dev.gatehouse.sample.webhook;

import org.jspecify.annotations.NullMarked;
