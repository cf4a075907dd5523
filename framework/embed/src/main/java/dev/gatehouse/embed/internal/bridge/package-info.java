/** The one package of ours, besides the API, that the class path shares with a bundle. */
@NullMarked
package dev.gatehouse.embed.internal.bridge;

import org.jspecify.annotations.NullMarked;
