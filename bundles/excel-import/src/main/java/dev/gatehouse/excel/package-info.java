/** The workbook service that the host's other bundles use. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.excel;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
