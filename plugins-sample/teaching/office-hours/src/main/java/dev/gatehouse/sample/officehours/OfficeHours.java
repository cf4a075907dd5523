package dev.gatehouse.sample.officehours;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.PackSettings;
import java.time.Clock;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * Allows changes to resources only in office hours; administrators are exempt. Deploying the pack
 * makes this a candidate, which the operator or the XML file then chooses.
 */
@Component(configurationPid = "dev.gatehouse.sample.officehours")
public class OfficeHours implements IResourcePermissionAuthorization {
  private final Clock clock;
  private final Schedule schedule;

  /**
   * The host starts the pack anew when its settings change. If this throws, the last good settings
   * stay.
   */
  @Activate
  public OfficeHours(Map<String, Object> settings) {
    this(settings, Clock.systemUTC());
  }

  OfficeHours(Map<String, Object> settings, Clock clock) {
    this.clock = clock;
    schedule = Schedule.of(new PackSettings(settings, OfficeHoursSettings.class));
  }

  @Override
  public Decision authorize(Subject subject, Resource resource, Permission permission) {

    if (!permission.includes(Permission.WRITE)
        || subject.roleIds().contains("ADMINS")
        || schedule.isOpen(clock.instant())) {
      // Abstaining, not allowing: the user still needs a grant.
      return Decision.abstain();
    }
    return Decision.deny(
        "Changes are allowed only on office days, from "
            + schedule.opens()
            + " to "
            + schedule.closes()
            + " ("
            + schedule.zone()
            + ")");
  }

  /** It only computes, so the host may spare each check the change of threads. */
  @Override
  public boolean neverBlocks() {
    return true;
  }
}
