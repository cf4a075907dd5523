/** Asks a central permission service over the AuthZEN evaluation API. */
@NullMarked
package dev.gatehouse.sample.authzen;

import org.jspecify.annotations.NullMarked;
