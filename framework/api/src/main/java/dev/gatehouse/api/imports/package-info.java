/** Imports, exports and templates of the directory's workbook. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.imports;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
