/** Logs browsers in through an OpenID Connect provider. */
@NullMarked
package dev.gatehouse.sample.oidc;

import org.jspecify.annotations.NullMarked;
