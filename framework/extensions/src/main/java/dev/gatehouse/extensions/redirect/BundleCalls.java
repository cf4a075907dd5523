package dev.gatehouse.extensions.redirect;

import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;

/** What runs before a pack's code stops, updates or uninstalls a bundle. */
public final class BundleCalls {
  private BundleCalls() {}

  /** Lets only the bundles of a framework pass that the pack has embedded itself. */
  public static void requireForeign(Bundle target) throws BundleException {
    Bundle host = FrameworkUtil.getBundle(BundleCalls.class);
    if (target.equals(host.getBundleContext().getBundle(target.getBundleId()))) {
      throw new BundleException(
          "A pack may not stop, update or uninstall " + target.getSymbolicName(),
          BundleException.INVALID_OPERATION);
    }
  }
}
