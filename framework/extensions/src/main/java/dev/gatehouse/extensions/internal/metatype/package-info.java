/** Reads what a pack declares about its settings, in the OSGi Metatype format. */
@NullMarked
@Capability(namespace = "osgi.extender", name = MetatypeReader.EXTENDER, version = "1.4.0")
package dev.gatehouse.extensions.internal.metatype;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Capability;
