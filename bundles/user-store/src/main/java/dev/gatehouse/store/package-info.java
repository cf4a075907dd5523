/** The stored directory and catalog: immutable snapshots to read, transactions to write. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.store;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
