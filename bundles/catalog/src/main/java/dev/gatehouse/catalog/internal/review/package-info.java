/** Who has access to a resource, and what a user can reach. */
@NullMarked
package dev.gatehouse.catalog.internal.review;

import org.jspecify.annotations.NullMarked;
