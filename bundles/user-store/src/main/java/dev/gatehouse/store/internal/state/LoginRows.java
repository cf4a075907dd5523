package dev.gatehouse.store.internal.state;

import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.LoginRecord;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How each open login was made, in {@code gh_token}, and each user's last in {@code gh_last_login}.
 */
public final class LoginRows {
  private final Session session;

  public LoginRows(Session session) {
    this.session = session;
  }

  /** Of two first logins that race, one fails as a duplicate. */
  void add(String tokenId, User user, LoginRecord login) {
    String address =
        login.address() == null ? null : TextRules.fitted(login.address(), TextRules.SHORT);
    long time = login.time().toEpochMilli();
    session.update(
        "UPDATE gh_token SET c_method = ?, c_address = ? WHERE c_id = ?",
        Arrays.asList(login.method(), address, tokenId));
    String name = TextRules.fitted(user.name(), TextRules.SHORT);
    List<@Nullable Object> values = Arrays.asList(name, time, login.method(), address, user.id());
    if (session
        .list("SELECT c_time FROM gh_last_login WHERE c_userid = ?", List.of(user.id()))
        .isEmpty()) {
      session.update(
          "INSERT INTO gh_last_login (c_username, c_time, c_method, c_address, c_userid)"
              + " VALUES (?, ?, ?, ?, ?)",
          values);
    } else {
      session.update(
          "UPDATE gh_last_login SET c_username = ?, c_time = ?, c_method = ?, c_address = ?"
              + " WHERE c_userid = ? AND c_time <= ?",
          Arrays.asList(name, time, login.method(), address, user.id(), time));
    }
  }

  @Nullable LoginRecord last(User user) {
    String name = Names.fold(TextRules.fitted(user.name(), TextRules.SHORT));
    return session
        .list(
            "SELECT c_time, c_method, c_address, c_username FROM gh_last_login WHERE c_userid = ?",
            List.of(user.id()))
        .stream()
        .filter(row -> row.get(3) == null || Names.fold(row.text(3)).equals(name))
        .map(LoginRows::login)
        .findFirst()
        .orElse(null);
  }

  Map<String, LoginRecord> byTokenId(String userId) {
    Map<String, LoginRecord> logins = new HashMap<>();
    session.query(
        "SELECT c_created, c_method, c_address, c_id FROM gh_token"
            + " WHERE c_userid = ? AND c_method IS NOT NULL",
        List.of(userId),
        row -> logins.put(row.text(3), login(row)));
    return logins;
  }

  /** Keeps the last login with a user who has a new name. */
  public void rename(String userId, String name) {
    session.batch(
        "UPDATE gh_last_login SET c_username = ? WHERE c_userid = ?",
        List.of(TextRules.fitted(name, TextRules.SHORT), userId));
  }

  public void delete(String userId) {
    session.batch("DELETE FROM gh_last_login WHERE c_userid = ?", List.of(userId));
  }

  private static LoginRecord login(TextRow row) {
    return new LoginRecord(Instant.ofEpochMilli(row.number(0)), row.text(1), row.get(2));
  }
}
