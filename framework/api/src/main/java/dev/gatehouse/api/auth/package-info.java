/** The extension points for login and function permissions. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.auth;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
