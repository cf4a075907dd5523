package dev.gatehouse.sample.cas;

import java.util.List;
import java.util.Map;

/** What the server says of a ticket. */
sealed interface TicketValidation {
  record Success(String user, Map<String, List<String>> attributes) implements TicketValidation {}

  /** Without the server's sentence, which often quotes the ticket. */
  record Failure(String code) implements TicketValidation {}
}
