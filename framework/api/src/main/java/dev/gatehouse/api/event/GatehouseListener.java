package dev.gatehouse.api.event;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Hears of changes and logins. Offer it as a service.
 *
 * <p>Events come after their commit, in order, one at a time and on one node at a time. The host
 * keeps each listener's position, so none is lost to a restart or an update of the pack. An event
 * may come more than once: its {@link Event#id()} is then the same.
 */
@ConsumerType
@FunctionalInterface
public interface GatehouseListener {
  /**
   * Handles an event, within 30 seconds. If this throws or takes longer, the same event comes again
   * after a pause, and later ones wait for it. Nobody else waits.
   */
  void hear(Event event) throws Exception;

  /**
   * Tells several listeners of one pack apart: up to 40 letters, digits, dots and hyphens. The
   * position is kept under the pack's name and this one, so keep it from version to version.
   */
  default String name() {
    return "";
  }
}
