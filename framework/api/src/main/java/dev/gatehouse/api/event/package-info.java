/** Listeners: how a pack hears of changes and logins. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.event;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
