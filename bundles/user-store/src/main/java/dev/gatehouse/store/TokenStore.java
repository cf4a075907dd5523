package dev.gatehouse.store;

import dev.gatehouse.api.directory.User;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Stored tokens. Writes never wait for a directory write, and reach all nodes within 2 seconds. */
@ProviderType
public interface TokenStore {
  void add(Token token);

  /**
   * The token with this hash, expired or not. One this node has seen comes from memory, also while
   * the database is away; any other is looked up, so a new token works on every node at once.
   */
  @Nullable Token find(String hash);

  /** {@link #find}, but from the database: another node may have prolonged the token. */
  @Nullable Token reload(String hash);

  /** Moves a token's expiry on, never back. Other nodes see that only when they reload it. */
  void prolong(String hash, Instant expires);

  List<Token> list(Token.Kind kind);

  /** One user's tokens of a kind, expired or not. */
  List<Token> list(Token.Kind kind, String userId);

  /** Notes how a stored login was made, and makes it the user's last unless a later one is. */
  void recordLogin(String tokenId, User user, LoginRecord login);

  @Nullable LoginRecord lastLogin(User user);

  /** What was noted of the user's stored logins, by token id. */
  Map<String, LoginRecord> loginRecords(String userId);

  /** Deletes all but the user's newest tokens of a kind. */
  void keepNewest(Token.Kind kind, String userId, int count);

  /** Deletes a token. Of racing callers on any nodes, exactly one gets true. */
  boolean remove(String id);

  /** Deletes the user's logins and tickets, but not their service tokens. */
  void endLogins(String userId);
}
