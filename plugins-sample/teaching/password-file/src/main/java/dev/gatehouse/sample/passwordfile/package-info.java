/** An authenticator with an embedded library. */
@NullMarked
package dev.gatehouse.sample.passwordfile;

import org.jspecify.annotations.NullMarked;
