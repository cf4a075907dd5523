/** The resource tree and the extension point for resource permissions. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.catalog;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
