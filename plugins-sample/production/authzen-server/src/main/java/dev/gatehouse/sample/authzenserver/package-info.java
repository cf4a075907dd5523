/** Answers the AuthZEN Authorization API 1.0 by the strategy in force. */
@NullMarked
package dev.gatehouse.sample.authzenserver;

import org.jspecify.annotations.NullMarked;
