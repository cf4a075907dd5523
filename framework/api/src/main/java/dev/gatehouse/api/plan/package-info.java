/** What an import or a sync wants the directory to hold, and what that would change. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.plan;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
