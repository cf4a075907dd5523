package dev.gatehouse.extensions.internal.jvm;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Driver;
import java.util.Iterator;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does for each version what {@code DriverManager} does only once in a JVM, and undoes it. */
final class JdbcDrivers {
  private static final Logger LOG = LoggerFactory.getLogger(JdbcDrivers.class);
  private static final int MAX_FAILURES = 100;

  private JdbcDrivers() {}

  /** A driver registers itself when it is loaded. As on a class path, a broken one is passed by. */
  static void register(String pack, ClassLoader loader) {
    if (loader.getResource("META-INF/services/" + Driver.class.getName()) == null) {
      return;
    }
    Iterator<Driver> drivers = ServiceLoader.load(Driver.class, loader).iterator();
    int failures = 0;
    while (failures < MAX_FAILURES) {
      try {
        if (!drivers.hasNext()) {
          return;
        }
        drivers.next();
      } catch (ServiceConfigurationError | LinkageError e) {
        failures++;
        LOG.warn("Pack {}: a JDBC driver cannot be loaded: {}", pack, e.toString());
      }
    }
  }

  static void deregister(ClassLoader loader) throws Exception {
    Class<?> sweep = new SweepLoader(loader).define();
    ((Callable<?>) sweep.getConstructor().newInstance()).call();
  }

  private static final class SweepLoader extends ClassLoader {
    SweepLoader(ClassLoader pack) {
      super(pack);
    }

    Class<?> define() throws IOException {
      try (InputStream in = DriverSweep.class.getResourceAsStream("DriverSweep.class")) {
        byte[] bytes = in.readAllBytes();
        return defineClass(DriverSweep.class.getName(), bytes, 0, bytes.length);
      }
    }
  }
}
