/** Errors, paging and progress, shared by every Gatehouse service. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
