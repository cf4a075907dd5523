package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.plan.SyncScope;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether a login may enable a user whom their source disabled. The right password does not
 * settle it: a job may select fewer people than the pack that checks passwords, and SCIM may have
 * done the disabling. So a login does only what the job's next run would do.
 */
@Component(service = ReenablingRules.class)
public final class ReenablingRules {
  private static final Logger LOG = LoggerFactory.getLogger(ReenablingRules.class);

  private final Store store;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  private volatile @Nullable SyncScope scope;

  @Activate
  public ReenablingRules(@Reference Store store) {
    this.store = store;
  }

  /** False as well for someone who is not suspended, about whom no job is asked. */
  boolean isOver(ExternalUser person) {
    SyncScope jobs = scope;
    Origin origin =
        store.snapshot().directory().origin(EntryKind.USER, person.source(), person.externalId());
    if (jobs == null || origin == null || !origin.suspended()) {
      return false;
    }
    try {
      return jobs.includes(person);
    } catch (GatehouseException e) {
      LOG.warn(
          "User {} stays disabled, as the sync job could not be asked: {}",
          LoginRefusedException.printable(person.name()),
          e.getMessage());
      return false;
    }
  }
}
