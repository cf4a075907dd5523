/** Logins, tokens and function permissions, as other host bundles use them. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.users.login;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
