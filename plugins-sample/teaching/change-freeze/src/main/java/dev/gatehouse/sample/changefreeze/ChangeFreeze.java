package dev.gatehouse.sample.changefreeze;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.IFunctionAuth;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.module.PackSettings;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Denies a set of functions to all but administrators, until a given time or without end. */
@Component(configurationPid = "dev.gatehouse.sample.changefreeze")
public class ChangeFreeze implements IFunctionAuth {
  private static final String CHANGES =
      Stream.of(
              BuiltInFunction.USERS_MANAGE,
              BuiltInFunction.GROUPS_MANAGE,
              BuiltInFunction.ROLES_MANAGE,
              BuiltInFunction.FUNCTIONS_MANAGE,
              BuiltInFunction.RESOURCES_MANAGE,
              BuiltInFunction.DIRECTORY_IMPORT,
              BuiltInFunction.SYNC_RUN)
          .map(BuiltInFunction::id)
          .collect(Collectors.joining(","));

  private final Clock clock;
  private final List<String> functionIds;
  private final @Nullable Instant until;

  /**
   * The host starts the pack anew when its settings change. If this throws, the last good settings
   * stay.
   */
  @Activate
  public ChangeFreeze(Map<String, Object> settings) {
    this(settings, Clock.systemUTC());
  }

  ChangeFreeze(Map<String, Object> properties, Clock clock) {
    PackSettings settings = new PackSettings(properties, ChangeFreezeSettings.class);
    this.clock = clock;
    functionIds = PackSettings.split(settings.text("functions", CHANGES));
    String end = settings.text("until", "");
    try {
      until = end.isEmpty() ? null : OffsetDateTime.parse(end).toInstant();
    } catch (DateTimeParseException e) {
      throw PackSettings.invalid(
          "until", "must look like 2030-01-31T09:00+08:00, not \"" + end + "\"");
    }
  }

  @Override
  public Decision authorize(Subject subject, String functionId) {

    boolean over = until != null && !clock.instant().isBefore(until);
    if (over || !functionIds.contains(functionId) || subject.roleIds().contains("ADMINS")) {
      return Decision.abstain();
    }
    return Decision.deny("Changes are frozen until " + (until == null ? "further notice" : until));
  }
}
