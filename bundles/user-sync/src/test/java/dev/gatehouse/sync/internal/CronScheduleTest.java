package dev.gatehouse.sync.internal;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.GatehouseException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.Test;

public class CronScheduleTest {
  private static List<String> times(String cron, String zone, String after, int count) {
    CronSchedule schedule = CronSchedule.parse(cron, zone);
    return Stream.iterate(Instant.parse(after), schedule::next)
        .skip(1)
        .limit(count)
        .map(Instant::toString)
        .toList();
  }

  @Test
  public void timesAreThoseOfTheZone() {
    assertEquals(
        List.of("2026-12-20T18:30:00Z", "2026-12-21T18:30:00Z"),
        times("30 2 * * mon-fri", "Asia/Shanghai", "2026-12-18T00:00:00Z", 2));
  }

  @Test
  public void aSkippedTimeRunsWhenTheClockJumps() {
    assertEquals(
        List.of("2027-03-28T01:00:00Z", "2027-03-29T00:30:00Z"),
        times("30 2 * * *", "Europe/Berlin", "2027-03-27T12:00:00Z", 2));
  }

  @Test
  public void aRepeatedTimeRunsOnce() {
    assertEquals(
        List.of("2027-10-31T00:30:00Z", "2027-11-01T01:30:00Z"),
        times("30 2 * * *", "Europe/Berlin", "2027-10-30T12:00:00Z", 2));
  }

  @Test
  public void anHourlyScheduleGoesOnThroughTheRepeatedHour() {
    assertEquals(
        List.of("2027-10-31T00:00:00Z", "2027-10-31T01:00:00Z", "2027-10-31T02:00:00Z"),
        times("@hourly", "Europe/Berlin", "2027-10-30T23:30:00Z", 3));
  }

  @Test
  public void aDailyScheduleRunsOnceOnEveryDayOfTheYear() {
    for (String zone : List.of("America/New_York", "Australia/Lord_Howe", "America/Santiago")) {
      for (String cron : List.of("0 0 * * *", "45 1 * * *", "15 2 * * *", "30 23 * * *")) {
        List<String> year = times(cron, zone, "2027-01-01T00:00:00Z", 365);
        List<Long> days =
            year.stream()
                .map(time -> Instant.parse(time).atZone(ZoneId.of(zone)).toLocalDate().toEpochDay())
                .toList();
        assertEquals(
            zone + " " + cron,
            Stream.iterate(days.get(0), day -> day + 1).limit(365).toList(),
            days);
      }
    }
  }

  @Test
  public void agreesWithCheckingEveryMinute() {
    Random random = new Random(8);
    for (int i = 0; i < 150; i++) {
      int step = 1 + random.nextInt(40);
      int hour = random.nextInt(24);
      int day = random.nextBoolean() ? -1 : 1 + random.nextInt(31);
      int weekday = random.nextBoolean() ? -1 : random.nextInt(8);
      String cron =
          "*/"
              + step
              + " "
              + hour
              + " "
              + (day < 0 ? "*" : day)
              + " * "
              + (weekday < 0 ? "*" : weekday);
      LocalDateTime start =
          LocalDateTime.of(2027, 1, 1, 0, 0).plusMinutes(random.nextInt(1_000_000));
      LocalDateTime time = start;
      boolean due;
      do {
        time = time.plusMinutes(1);
        boolean onDay = time.getDayOfMonth() == day;
        boolean onWeekday = weekday >= 0 && time.getDayOfWeek().getValue() % 7 == weekday % 7;
        due =
            time.getMinute() % step == 0
                && time.getHour() == hour
                && (onDay || onWeekday || (day < 0 && weekday < 0));
      } while (!due);
      assertEquals(
          cron + " after " + start,
          time.toInstant(ZoneOffset.UTC),
          CronSchedule.parse(cron, "UTC").next(start.toInstant(ZoneOffset.UTC)));
    }
  }

  @Test
  public void aSixthFieldCountsSeconds() {
    assertEquals(
        List.of("2027-01-01T00:00:20Z", "2027-01-01T00:00:40Z"),
        times("*/20 * * * * ?", "UTC", "2027-01-01T00:00:00.500Z", 2));
  }

  @Test
  public void whatCannotRunIsRefused() {
    for (String cron : List.of("daily", "61 * * * *", "0 0 30 2 *", "* * * *", "*/0 * * * *")) {
      assertEquals(
          cron,
          "schedule",
          assertThrows(cron, GatehouseException.class, () -> CronSchedule.parse(cron, "UTC"))
              .field());
    }
    assertEquals(
        "timeZone",
        assertThrows(GatehouseException.class, () -> CronSchedule.parse("@daily", "Mars/Base"))
            .field());
  }
}
