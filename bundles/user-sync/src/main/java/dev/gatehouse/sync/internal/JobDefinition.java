package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.sync.NewSyncJob;
import dev.gatehouse.sync.SyncJobEdit;
import dev.gatehouse.users.plan.AccessLosses;
import dev.gatehouse.users.plan.Ownership;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A job as stored.
 *
 * @param revision changes with everything but the timing, so that a run or an approval cannot
 *     outlive the definition it was made under
 */
record JobDefinition(
    String id,
    String type,
    String source,
    String revision,
    JobSettings settings,
    Timing timing,
    Limits limits) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /**
   * When a job runs.
   *
   * @param since when this timing was set; earlier times do not count as missed
   */
  record Timing(@Nullable String schedule, String timeZone, boolean enabled, Instant since) {
    Timing with(SyncJobEdit edit, Instant now) {
      String cron = edit.schedule() == null ? schedule : edit.schedule().strip();
      cron = cron == null || cron.isEmpty() ? null : cron;
      String zone =
          CronSchedule.zone(Objects.requireNonNullElse(edit.timeZone(), timeZone)).getId();
      if (cron != null) {
        CronSchedule.parse(cron, zone);
      }
      boolean on = Objects.requireNonNullElse(edit.enabled(), enabled);
      return equals(new Timing(cron, zone, on, since)) ? this : new Timing(cron, zone, on, now);
    }
  }

  /** What a run may do, and how long it may read. */
  record Limits(Ownership.Vanished vanished, int percent, int allowance, int timeoutSeconds) {
    static final Limits DEFAULT =
        new Limits(
            Ownership.Vanished.DISABLE,
            AccessLosses.Limit.DEFAULT.percent(),
            AccessLosses.Limit.DEFAULT.allowance(),
            1800);

    Limits with(SyncJobEdit edit) {
      return new Limits(
          Objects.requireNonNullElse(edit.vanished(), vanished),
          within("disableLimitPercent", edit.disableLimitPercent(), percent, 0, 100),
          within("disableAllowance", edit.disableAllowance(), allowance, 0, 1_000_000),
          within("timeoutSeconds", edit.timeoutSeconds(), timeoutSeconds, 1, 86_400));
    }

    AccessLosses.Limit unasked() {
      return new AccessLosses.Limit(percent, allowance);
    }

    private static int within(String field, @Nullable Integer given, int kept, int min, int max) {
      int value = given == null ? kept : given;
      if (value < min || value > max) {
        throw GatehouseException.forField(
            ErrorCode.INVALID,
            field,
            field + " must be from " + min + " to " + max + ", not " + value);
      }
      return value;
    }
  }

  static JobDefinition of(NewSyncJob job, JobSettings settings, Instant now) {
    JobDefinition blank =
        new JobDefinition(
            name("id", job.id()),
            job.type(),
            name("source", Objects.requireNonNullElse(job.source(), job.id())),
            UUID.randomUUID().toString(),
            settings,
            new Timing(null, "UTC", true, now),
            Limits.DEFAULT);
    return blank.with(
        new SyncJobEdit(
            null,
            job.schedule(),
            job.timeZone(),
            job.enabled(),
            job.vanished(),
            job.disableLimitPercent(),
            job.disableAllowance(),
            job.timeoutSeconds()),
        settings,
        now);
  }

  JobDefinition with(SyncJobEdit edit, JobSettings newSettings, Instant now) {
    Limits newLimits = limits.with(edit);
    boolean same = newSettings.equals(settings) && newLimits.equals(limits);
    return new JobDefinition(
        id,
        type,
        source,
        same ? revision : UUID.randomUUID().toString(),
        newSettings,
        timing.with(edit, now),
        newLimits);
  }

  /** When the schedule next calls for a run; in the past if one was missed. */
  @Nullable Instant due(JobStatus status) {
    if (timing.schedule() == null || !timing.enabled()) {
      return null;
    }
    Instant from =
        status.servedUntil().isAfter(timing.since()) ? status.servedUntil() : timing.since();
    return CronSchedule.parse(timing.schedule(), timing.timeZone()).next(from);
  }

  private static String name(String field, String value) {
    if (!NAME.matcher(value).matches()) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          field,
          field
              + " must be 1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit");
    }
    return value;
  }
}
