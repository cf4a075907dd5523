/** Carries out the embedding application's calls. */
@NullMarked
package dev.gatehouse.application.internal;

import org.jspecify.annotations.NullMarked;
