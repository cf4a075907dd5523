package dev.gatehouse.sync.internal;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cron expression in a time zone.
 *
 * <p>The library only ever sees wall-clock times, so that clock changes follow one stated rule: a
 * time that is skipped runs when the clock jumps, and one that comes twice runs the first time. A
 * schedule for every hour goes on through the repeated hour.
 */
final class CronSchedule {
  private static final int MAX_LENGTH = 255;
  private static final Map<String, String> NICKNAMES =
      Map.of(
          "@hourly", "0 * * * *",
          "@daily", "0 0 * * *",
          "@weekly", "0 0 * * 0",
          "@monthly", "0 0 1 * *");

  private final ExecutionTime wallClock;
  private final ZoneRules zone;
  private final boolean everyHour;

  private CronSchedule(ExecutionTime wallClock, ZoneRules zone, boolean everyHour) {
    this.wallClock = wallClock;
    this.zone = zone;
    this.everyHour = everyHour;
  }

  /** Reads five fields as Unix cron does, or six with the seconds first. */
  static CronSchedule parse(String expression, String timeZone) {
    String[] fields = NICKNAMES.getOrDefault(expression, expression).strip().split("\\s+");
    if (expression.length() > MAX_LENGTH || (fields.length != 5 && fields.length != 6)) {
      throw malformed("it needs five fields (minute, hour, day, month, weekday), as in 30 2 * * *");
    }
    ZoneRules rules = zone(timeZone).getRules();
    CronType type = fields.length == 5 ? CronType.UNIX : CronType.SPRING53;
    CronSchedule schedule;
    try {
      CronParser parser = new CronParser(CronDefinitionBuilder.instanceDefinitionFor(type));
      ExecutionTime times = ExecutionTime.forCron(parser.parse(String.join(" ", fields)));
      schedule =
          new CronSchedule(times, rules, fields[fields.length - 4].matches("\\*|\\*/1|0-23"));
      if (schedule.next(Instant.EPOCH) != null) {
        return schedule;
      }
    } catch (RuntimeException e) {
      throw malformed(String.valueOf(e.getMessage()));
    }
    throw malformed("that day never comes");
  }

  static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "timeZone", "timeZone must be a name such as UTC or Asia/Shanghai");
    }
  }

  /** The first time strictly after this one, or null if there is none. */
  @Nullable Instant next(Instant after) {
    Instant from = after.truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
    ZoneOffsetTransition change = zone.nextTransition(after);
    ZoneOffset offset = zone.getOffset(after);
    while (true) {
      LocalDateTime wall = firstFrom(LocalDateTime.ofInstant(from, offset));
      if (wall == null) {
        return null;
      }
      Instant time = wall.toInstant(offset);
      if (change != null && !time.isBefore(change.getInstant())) {
        if (change.isGap() && wall.isBefore(change.getDateTimeAfter())) {
          return change.getInstant();
        }
        from = change.getInstant();
        offset = change.getOffsetAfter();
        change = zone.nextTransition(from);
        continue;
      }
      ZoneOffsetTransition repeat = zone.getTransition(wall);
      if (everyHour || repeat == null || offset.equals(repeat.getOffsetBefore())) {
        return time;
      }
      from = repeat.getDateTimeBefore().toInstant(offset);
    }
  }

  private @Nullable LocalDateTime firstFrom(LocalDateTime start) {
    return wallClock
        .nextExecution(start.minusSeconds(1).atZone(ZoneOffset.UTC))
        .map(ZonedDateTime::toLocalDateTime)
        .orElse(null);
  }

  private static GatehouseException malformed(String cause) {
    return GatehouseException.forField(
        ErrorCode.INVALID, "schedule", "schedule is not a usable cron expression: " + cause);
  }
}
