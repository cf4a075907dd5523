/** Felix, the core bundles and the home. Only the launcher may use this; it is no API. */
@NullMarked
package dev.gatehouse.embed.internal;

import org.jspecify.annotations.NullMarked;
