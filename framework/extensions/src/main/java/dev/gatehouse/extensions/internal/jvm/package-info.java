/** What packs register with the JVM as a whole, and what a stopped version leaves in it. */
@NullMarked
package dev.gatehouse.extensions.internal.jvm;

import org.jspecify.annotations.NullMarked;
