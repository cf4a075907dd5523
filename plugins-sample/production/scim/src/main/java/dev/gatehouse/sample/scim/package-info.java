/** Takes users and groups that an identity provider pushes by SCIM 2.0. */
@NullMarked
package dev.gatehouse.sample.scim;

import org.jspecify.annotations.NullMarked;
