/** The life cycle and the settings of a pack. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.module;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
