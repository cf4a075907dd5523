/** Puts the host's English sentences into Chinese. Hidden from packs. */
@Export
@Version("1.1.0")
@NullMarked
package dev.gatehouse.host.text;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
