package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.rows.Topic;
import org.apache.ibatis.annotations.Delete;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.Update;
import org.jspecify.annotations.Nullable;

/** The counters, and the fixed statements on the inbox and the change log. */
interface ChangeMapper {
  /** A row of {@code gh_counter}. */
  enum Counter {
    /** Locked by whoever writes to the directory or the catalog. */
    WRITER,
    /** The newest batch. Its lock makes batches commit in the order of their numbers. */
    BATCH,
    /** How often the inbox was emptied. */
    RELAY,
    /** The newest batch that may have been purged. */
    PURGED,
    /** Up to where the next purge may go. */
    PURGE_NEXT
  }

  @Select("SELECT c_value FROM gh_counter WHERE c_name = #{counter}")
  long value(Counter counter);

  @Update("UPDATE gh_counter SET c_value = c_value + 1 WHERE c_name = #{counter}")
  void increment(Counter counter);

  @Update(
      "UPDATE gh_counter SET c_value = #{next} WHERE c_name = #{counter} AND c_value = #{expected}")
  int replace(Counter counter, long expected, long next);

  @Insert("INSERT INTO gh_inbox (c_topic, c_id) VALUES (#{topic}, #{id})")
  void announce(Topic topic, String id);

  @Select("SELECT COALESCE(MAX(c_seq), 0) FROM gh_inbox")
  long newestInInbox();

  @Select("SELECT COUNT(*) FROM gh_change WHERE c_batch = #{batch} AND c_id = #{receipt}")
  int countReceipts(long batch, String receipt);

  @Select("SELECT c_id FROM gh_change WHERE c_batch = #{batch} AND c_position = 0")
  @Nullable String receipt(long batch);

  /** Keeps that batch itself, by whose receipt a node there knows that history is unbroken. */
  @Delete("DELETE FROM gh_change WHERE c_batch < #{batch}")
  void purge(long batch);
}
