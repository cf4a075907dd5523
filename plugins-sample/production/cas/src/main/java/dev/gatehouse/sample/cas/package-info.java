/** Browser login through a CAS server. */
@NullMarked
package dev.gatehouse.sample.cas;

import org.jspecify.annotations.NullMarked;
