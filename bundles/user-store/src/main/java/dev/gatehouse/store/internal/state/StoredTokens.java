package dev.gatehouse.store.internal.state;

import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.LoginRecord;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.store.internal.changes.ChangeLog;
import dev.gatehouse.store.internal.changes.HolderRows;
import dev.gatehouse.store.internal.changes.TokenRows;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tokens in the database, with those this node has seen kept in memory. */
public final class StoredTokens implements TokenStore {
  private static final int MOST_KEPT = 200_000;

  private final Database database;
  private final Supplier<? extends Snapshot> snapshot;
  private final Map<String, Token> seen = new ConcurrentHashMap<>();

  /** Counts evictions, so that a look-up overtaken by a revocation does not keep its token. */
  private volatile long evictions;

  /** The snapshot gives the name under which a token's user holds it. */
  public StoredTokens(Database database, Supplier<? extends Snapshot> snapshot) {
    this.snapshot = snapshot;
    this.database = database;
  }

  @Override
  public void add(Token token) {
    TextRules.require("id", token.id(), TextRules.SHORT);
    TextRules.require("hash", token.hash(), TextRules.SHORT);
    TextRules.require("userId", token.userId(), TextRules.SHORT);
    TextRules.require("label", token.label(), TextRules.SHORT);
    TextRules.require("stamp", token.stamp(), TextRules.SHORT);
    TokenMapper.Stored stored = TokenMapper.Stored.of(token);
    long before = evictions;
    database.execute(
        session -> {
          new HolderRows(session).noteUser(snapshot.get(), token.userId());
          session.mapper(TokenMapper.class).insert(stored);
        });
    keep(stored.token(), before);
  }

  @Override
  public @Nullable Token find(String hash) {
    Token known = seen.get(hash);
    return known != null ? known : reload(hash);
  }

  @Override
  public @Nullable Token reload(String hash) {
    if (!TextRules.storable(hash)) {
      return null;
    }
    long before = evictions;
    TokenMapper.Stored stored =
        database.session(session -> session.mapper(TokenMapper.class).byHash(hash));
    if (stored == null) {
      return null;
    }
    keep(stored.token(), before);
    return stored.token();
  }

  @Override
  public void prolong(String hash, Instant expires) {
    database.execute(
        session -> session.mapper(TokenMapper.class).prolong(hash, expires.toEpochMilli()));
    reload(hash);
  }

  @Override
  public List<Token> list(Token.Kind kind) {
    return database.session(session -> session.mapper(TokenMapper.class).byKind(kind)).stream()
        .map(TokenMapper.Stored::token)
        .toList();
  }

  @Override
  public List<Token> list(Token.Kind kind, String userId) {
    return database
        .session(session -> session.mapper(TokenMapper.class).ofUser(kind, userId))
        .stream()
        .map(TokenMapper.Stored::token)
        .toList();
  }

  @Override
  public void recordLogin(String tokenId, User user, LoginRecord login) {
    Runnable write =
        () -> database.execute(session -> new LoginRows(session).add(tokenId, user, login));
    try {
      write.run();
    } catch (DatabaseException e) {
      if (e.reason() != DatabaseException.Reason.DUPLICATE) {
        throw e;
      }
      write.run();
    }
  }

  @Override
  public @Nullable LoginRecord lastLogin(User user) {
    return database.session(session -> new LoginRows(session).last(user));
  }

  @Override
  public Map<String, LoginRecord> loginRecords(String userId) {
    return database.session(session -> new LoginRows(session).byTokenId(userId));
  }

  @Override
  public void keepNewest(Token.Kind kind, String userId, int count) {
    database
        .session(session -> session.mapper(TokenMapper.class).newestFirst(kind, userId))
        .stream()
        .skip(count)
        .forEach(this::remove);
  }

  @Override
  public boolean remove(String id) {
    if (!TextRules.storable(id)) {
      return false;
    }
    IdsByTopic changes = new IdsByTopic();
    try {
      return database.write(
          session -> {
            TokenMapper tokens = session.mapper(TokenMapper.class);
            TokenMapper.Stored stored = tokens.byId(id);
            if (stored == null) {
              return false;
            }
            changes.add(Topic.TOKEN, stored.hash());
            new ChangeLog(session).announce(Topic.TOKEN, stored.hash());
            return tokens.delete(id) > 0;
          });
    } finally {
      evict(changes);
    }
  }

  @Override
  public void endLogins(String userId) {
    evict(
        database.write(
            session -> {
              IdsByTopic changes = TokenRows.deleteOf(session, Set.of(userId), false);
              if (!changes.isEmpty()) {
                new ChangeLog(session).announce(Topic.USER_TOKENS, userId);
              }
              return changes;
            }));
  }

  /** Forgets the tokens that these changes may have deleted. */
  public void evict(IdsByTopic changes) {
    if (!changes.touches(Topic.TOKEN) && !changes.touches(Topic.USER_TOKENS)) {
      return;
    }
    synchronized (this) {
      evictions = evictions + 1;
    }
    changes.of(Topic.TOKEN).forEach(seen::remove);
    if (changes.isWhole(Topic.TOKEN)) {
      seen.clear();
    } else if (changes.touches(Topic.USER_TOKENS)) {
      seen.values().removeIf(token -> changes.covers(Topic.USER_TOKENS, token.userId()));
    }
  }

  /** Drops from memory the tokens that expired before this time. */
  public void forgetExpired(Instant time) {
    seen.values().removeIf(token -> token.expires() != null && token.expires().isBefore(time));
  }

  /** Deletes the tokens that expired before this time. */
  public void purge(Instant time) {
    database.execute(
        session -> {
          session.bePatient();
          session.mapper(TokenMapper.class).deleteExpired(time.toEpochMilli());
        });
  }

  private synchronized void keep(Token token, long evictionsBefore) {
    if (evictions == evictionsBefore) {
      if (seen.size() >= MOST_KEPT) {
        seen.clear();
      }
      seen.put(token.hash(), token);
    }
  }
}
