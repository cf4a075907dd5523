/** Extension points: how a pack lets other packs answer a question of its own. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.api.extension;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
