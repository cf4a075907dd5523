/** Exported only so that packs' redirected calls can link. It is no API. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.extensions.redirect;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
