/** Checks logins against another system's user table. */
@NullMarked
package dev.gatehouse.sample.sqllogin;

import org.jspecify.annotations.NullMarked;
