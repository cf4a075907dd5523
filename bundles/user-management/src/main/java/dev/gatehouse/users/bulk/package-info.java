/** One change to many users, as other host bundles use it. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.users.bulk;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
