/** A resource authorizer with settings, for the operator to choose. */
@NullMarked
package dev.gatehouse.sample.officehours;

import org.jspecify.annotations.NullMarked;
