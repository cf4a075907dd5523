/** Logs in with a signed token from an identity provider. */
@NullMarked
package dev.gatehouse.sample.jwt;

import org.jspecify.annotations.NullMarked;
