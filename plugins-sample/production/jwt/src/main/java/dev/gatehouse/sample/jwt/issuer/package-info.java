/** Finds a token issuer's metadata and keys. The OIDC pack embeds this package too. */
@NullMarked
package dev.gatehouse.sample.jwt.issuer;

import org.jspecify.annotations.NullMarked;
