package dev.gatehouse.sample.cas;

import java.util.List;
import java.util.Map;

/** What the server says of a ticket. */
sealed interface Validation {
  record Success(String user, Map<String, List<String>> attributes) implements Validation {}

  /** Without the server's sentence, which often quotes the ticket. */
  record Failure(String code) implements Validation {}
}
