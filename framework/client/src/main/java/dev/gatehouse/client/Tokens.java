package dev.gatehouse.client;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Service tokens, which need {@code gatehouse.tokens.manage}, and single-sign-on tickets, which
 * need a service token with {@code gatehouse.tickets.issue}. Thread-safe.
 */
public final class Tokens {
  private final Transport host;

  Tokens(Transport host) {
    this.host = host;
  }

  /**
   * Creates a token with the rights of a user who holds no more than the caller.
   *
   * @param expires null to have it last until it is revoked
   */
  public CreatedServiceToken createServiceToken(
      String userId, String label, @Nullable Instant expires) {
    record Wanted(String userId, String label, @Nullable String expires) {}
    return host.read(
        Request.post("/service-tokens")
            .body(new Wanted(userId, label, expires == null ? null : expires.toString())),
        CreatedServiceToken.class);
  }

  /** The unexpired tokens of one user, or with null of all, oldest first. */
  public Page<ServiceToken> getServiceTokens(@Nullable String userId, PageRequest page) {
    return host.page(
        Request.get("/service-tokens").filter("userId", userId).page(page), ServiceToken.class);
  }

  /** Revokes the token with this {@link ServiceToken#id()}. */
  public void revokeServiceToken(String id) {
    host.run(Request.delete("/service-tokens/{id}", id));
  }

  /** A ticket that logs the user in once, within 60 seconds. */
  public Ticket issueTicket(String userId) {
    return ticket("userId", userId);
  }

  /** {@link #issueTicket} for the user with this name, in any letter case. */
  public Ticket issueTicketByName(String userName) {
    return ticket("userName", userName);
  }

  private Ticket ticket(String field, String value) {
    return host.read(
        Request.post("/tickets").body(Map.of(field, Arguments.given(field, value))), Ticket.class);
  }
}
