/** What host bundles without SQL keep in the database, shared by all nodes. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.host.state;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
