/** Reading and exporting the audit log. */
@NullMarked
package dev.gatehouse.web.internal.audit;

import org.jspecify.annotations.NullMarked;
