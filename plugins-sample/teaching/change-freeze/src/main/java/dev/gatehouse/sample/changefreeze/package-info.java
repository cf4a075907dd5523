/** A function authorizer that holds for as long as its pack is deployed. */
@NullMarked
package dev.gatehouse.sample.changefreeze;

import org.jspecify.annotations.NullMarked;
