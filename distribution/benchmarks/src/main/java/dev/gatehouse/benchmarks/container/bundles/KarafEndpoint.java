package dev.gatehouse.benchmarks.container.bundles;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.util.tracker.ServiceTracker;

/**
 * Lets calls into a stock Karaf, which has no HTTP server. Each byte received on a loopback port is
 * answered with the version of the best {@link ServiceBundle}, or with 0 if there is none.
 */
public final class KarafEndpoint implements BundleActivator {
  public static final String PORT = "benchmarks.port";

  private @Nullable ServerSocket listener;

  @Override
  public void start(BundleContext context) throws IOException {
    ServiceTracker<IntSupplier, IntSupplier> services =
        new ServiceTracker<>(context, IntSupplier.class, null);
    services.open();
    ServerSocket opened =
        new ServerSocket(
            Integer.parseInt(context.getProperty(PORT)), 8, InetAddress.getByName("127.0.0.1"));
    listener = opened;
    new Thread(() -> serve(opened, services), "endpoint").start();
  }

  private static void serve(ServerSocket listener, ServiceTracker<?, IntSupplier> services) {
    while (!listener.isClosed()) {
      try (Socket caller = listener.accept()) {
        caller.setTcpNoDelay(true);
        while (caller.getInputStream().read() >= 0) {
          IntSupplier service = services.getService();
          caller.getOutputStream().write(service == null ? 0 : service.getAsInt());
        }
      } catch (IOException e) {
        if (!listener.isClosed()) {
          throw new UncheckedIOException(e);
        }
      }
    }
  }

  @Override
  public void stop(BundleContext context) throws IOException {
    Objects.requireNonNull(listener).close();
  }
}
