package dev.gatehouse.sample.officehours;

import dev.gatehouse.api.module.PackSettings;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** When the office is open. It opens and closes within one day. */
record Schedule(List<DayOfWeek> days, LocalTime opens, LocalTime closes, ZoneId zone) {
  static Schedule of(PackSettings settings) {
    Schedule schedule =
        new Schedule(
            read(settings, "days", "monday, friday", Schedule::days),
            read(settings, "opens", "08:00", LocalTime::parse),
            read(settings, "closes", "18:00", LocalTime::parse),
            settings.find("zone") == null
                ? ZoneId.systemDefault()
                : read(settings, "zone", "Asia/Shanghai", ZoneId::of));
    if (!schedule.opens.isBefore(schedule.closes)) {
      throw PackSettings.invalid("opens", "must be earlier than closes");
    }
    return schedule;
  }

  boolean isOpen(Instant now) {
    ZonedDateTime local = now.atZone(zone);
    return days.contains(local.getDayOfWeek())
        && !local.toLocalTime().isBefore(opens)
        && local.toLocalTime().isBefore(closes);
  }

  private static List<DayOfWeek> days(String list) {
    return PackSettings.split(list.toUpperCase(Locale.ROOT)).stream()
        .map(DayOfWeek::valueOf)
        .toList();
  }

  private static <T> T read(
      PackSettings settings, String key, String example, Function<String, T> parser) {
    String value = settings.required(key);
    try {
      return parser.apply(value);
    } catch (DateTimeException | IllegalArgumentException e) {
      throw PackSettings.invalid(key, "must look like \"" + example + "\", not \"" + value + "\"");
    }
  }
}
