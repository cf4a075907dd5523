/** How a pack serves HTTP, and adds a page to the console. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.web;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
