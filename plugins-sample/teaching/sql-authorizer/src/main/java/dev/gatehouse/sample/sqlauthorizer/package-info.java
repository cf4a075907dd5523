/** Reads resource permissions from another system's database. */
@NullMarked
package dev.gatehouse.sample.sqlauthorizer;

import org.jspecify.annotations.NullMarked;
