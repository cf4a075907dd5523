package dev.gatehouse.extensions.internal.jvm;

import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.concurrent.Callable;

/**
 * Deregisters the drivers of its class loader's parent. {@link DriverManager} lets only a class
 * that sees a driver do so, so {@link JdbcDrivers} defines a copy below the pack's loader.
 */
public final class DriverSweep implements Callable<Integer> {
  @Override
  public Integer call() throws SQLException {
    // Listing initialises the pack's classes that are named like any driver, and they register.
    DriverManager.getDrivers();
    int swept = 0;
    for (Driver driver : Collections.list(DriverManager.getDrivers())) {
      if (driver.getClass().getClassLoader() == getClass().getClassLoader().getParent()) {
        DriverManager.deregisterDriver(driver);
        swept++;
      }
    }
    return swept;
  }
}
