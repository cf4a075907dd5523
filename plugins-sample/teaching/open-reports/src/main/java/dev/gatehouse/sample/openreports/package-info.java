/** A resource authorizer that its module chooses in code. */
@NullMarked
package dev.gatehouse.sample.openreports;

import org.jspecify.annotations.NullMarked;
