/** The routes and console pages that packs add. */
@NullMarked
package dev.gatehouse.web.internal.packs;

import org.jspecify.annotations.NullMarked;
