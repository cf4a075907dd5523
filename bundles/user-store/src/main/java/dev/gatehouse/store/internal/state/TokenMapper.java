package dev.gatehouse.store.internal.state;

import dev.gatehouse.store.Token;
import java.time.Instant;
import java.util.List;
import org.apache.ibatis.annotations.Delete;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.Update;
import org.jspecify.annotations.Nullable;

/** The statements on {@code gh_token}. */
interface TokenMapper {
  String SELECT =
      "SELECT c_id, c_hash, c_kind, c_userid, c_label, c_stamp, c_created, c_expires FROM gh_token";

  /** A token with its times as they are stored. */
  record Stored(
      String id,
      String hash,
      String kind,
      String userId,
      @Nullable String label,
      @Nullable String stamp,
      long created,
      @Nullable Long expires) {
    static Stored of(Token token) {
      Instant expires = token.expires();
      return new Stored(
          token.id(),
          token.hash(),
          token.kind().name(),
          token.userId(),
          token.label(),
          token.stamp(),
          token.created().toEpochMilli(),
          expires == null ? null : expires.toEpochMilli());
    }

    Token token() {
      return new Token(
          id,
          hash,
          Token.Kind.valueOf(kind),
          userId,
          label,
          stamp,
          Instant.ofEpochMilli(created),
          expires == null ? null : Instant.ofEpochMilli(expires));
    }
  }

  @Insert(
      """
      INSERT INTO gh_token (c_id, c_hash, c_kind, c_userid, c_label, c_stamp, c_created, c_expires)
      VALUES (#{id}, #{hash}, #{kind}, #{userId}, #{label}, #{stamp}, #{created},
        #{expires,jdbcType=BIGINT})""")
  void insert(Stored token);

  @Select(SELECT + " WHERE c_hash = #{hash}")
  @Nullable Stored byHash(String hash);

  @Select(SELECT + " WHERE c_id = #{id}")
  @Nullable Stored byId(String id);

  @Select(SELECT + " WHERE c_kind = #{kind} ORDER BY c_created, c_id")
  List<Stored> byKind(Token.Kind kind);

  @Select(SELECT + " WHERE c_userid = #{userId} AND c_kind = #{kind}")
  List<Stored> ofUser(@Param("kind") Token.Kind kind, @Param("userId") String userId);

  @Select(
      """
      SELECT c_id FROM gh_token WHERE c_userid = #{userId} AND c_kind = #{kind}
      ORDER BY c_created DESC, c_id""")
  List<String> newestFirst(@Param("kind") Token.Kind kind, @Param("userId") String userId);

  @Update("UPDATE gh_token SET c_expires = #{time} WHERE c_hash = #{hash} AND c_expires < #{time}")
  void prolong(@Param("hash") String hash, @Param("time") long time);

  @Delete("DELETE FROM gh_token WHERE c_id = #{id}")
  int delete(String id);

  @Delete("DELETE FROM gh_token WHERE c_expires < #{time}")
  void deleteExpired(long time);
}
