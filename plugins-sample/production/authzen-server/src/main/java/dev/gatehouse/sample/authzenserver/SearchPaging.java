package dev.gatehouse.sample.authzenserver;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Which page of a search is wanted. A token holds all three parts, so any node and any version of
 * the pack can go on from it. It is no secret and grants nothing: each page is authorized afresh.
 *
 * @param search a checksum of the question, to notice a token that was given for another
 * @param limit 0 for the total alone
 * @param cursor the host's; empty for the first page
 */
record SearchPaging(String search, int limit, String cursor) {
  static SearchPaging of(JsonFields body, Object... question) {
    CRC32 checksum = new CRC32();
    checksum.update(List.of(question).toString().getBytes(StandardCharsets.UTF_8));
    String search = Long.toHexString(checksum.getValue());
    JsonFields page = body.object("page");
    Integer limit = page == null ? null : page.count("limit", PageRequest.MAX_LIMIT);
    String token = page == null ? null : token(page);
    if (token == null || token.isEmpty()) {
      return new SearchPaging(search, Objects.requireNonNullElse(limit, PageRequest.MAX_LIMIT), "");
    }
    String[] parts = decode(token).split(" ", 3);
    if (parts.length < 3 || !parts[0].equals(search) || !parts[1].matches("\\d{1,3}|1000")) {
      throw badToken();
    }
    int before = Integer.parseInt(parts[1]);
    if (before == 0) {
      // More empty pages would never end.
      return new SearchPaging(
          search, limit == null || limit == 0 ? PageRequest.MAX_LIMIT : limit, "");
    }
    if (limit != null && limit != before) {
      throw JsonFields.invalid("page.limit", "must stay " + before + " on all pages of a search");
    }
    return new SearchPaging(search, before, parts[2]);
  }

  PageRequest request() {
    return new PageRequest(cursor.isEmpty() ? null : cursor, Math.max(1, limit));
  }

  <T> List<T> items(Page<T> found) {
    return limit == 0 ? List.of() : found.items();
  }

  /** Empty after the last page. */
  String nextToken(Page<?> found) {
    String next = limit == 0 && found.total() > 0 ? "" : found.next();
    if (next == null) {
      return "";
    }
    byte[] token = (search + " " + limit + " " + next).getBytes(StandardCharsets.UTF_8);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(token);
  }

  /** Clients of the drafts send it as next_token, and would get the first page for ever. */
  private static @Nullable String token(JsonFields page) {
    String token = page.text("token");
    return token == null ? page.text("next_token") : token;
  }

  private static String decode(String token) {
    try {
      return new String(Base64.getUrlDecoder().decode(token), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw badToken();
    }
  }

  private static GatehouseException badToken() {
    return JsonFields.invalid(
        "page.token",
        "must be the next_token of the page before, in a search that is otherwise unchanged");
  }
}
