/** Shows packs' settings, and tries changes of them. */
@NullMarked
package dev.gatehouse.extensions.internal.settings;

import org.jspecify.annotations.NullMarked;
