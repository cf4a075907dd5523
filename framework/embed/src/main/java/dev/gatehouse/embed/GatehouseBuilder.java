package dev.gatehouse.embed;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.embed.internal.LaunchOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Describes a {@link Gatehouse} and starts it. Not thread-safe. */
public final class GatehouseBuilder {
  private final Path home;
  private final Map<String, String> settings = new HashMap<>();
  private final Map<String, String> frameworkProperties = new HashMap<>();
  private final Map<Class<?>, Object> services = new HashMap<>();
  private final List<Class<?>> shared = new ArrayList<>();
  private @Nullable Path distribution;
  private boolean http;
  private boolean demo;
  private Runnable onceHomeIsHeld = () -> {};
  private BooleanSupplier giveUp = () -> false;

  GatehouseBuilder(Path home) {
    this.home = home.toAbsolutePath().normalize();
  }

  /** Serves the HTTP API and the console, as the settings say. Without this no port is opened. */
  public GatehouseBuilder http() {
    http = true;
    return this;
  }

  /** The same on this port; 0 takes any free one. */
  public GatehouseBuilder http(int port) {
    return http().setting("http.port", Integer.toString(port));
  }

  /** One of the host's settings, such as {@code db.url}. It outranks variables and the file. */
  public GatehouseBuilder setting(String key, String value) {
    settings.put(key, Objects.requireNonNull(value, key));
    return this;
  }

  /** Hands an object to packs as an OSGi service, and {@linkplain #share shares} its type. */
  public <T> GatehouseBuilder service(Class<T> type, T service) {
    services.put(type, type.cast(Objects.requireNonNull(service, type.getName())));
    return share(type);
  }

  /** Lets packs import this type's package, such as one that a service's methods mention. */
  public GatehouseBuilder share(Class<?> type) {
    shared.add(type);
    return this;
  }

  /** Takes the bundles from an unpacked distribution, not from {@code gatehouse-runtime}. */
  public GatehouseBuilder distribution(Path folder) {
    distribution = folder;
    return this;
  }

  /** Adds a small sample organisation and resource tree. */
  public GatehouseBuilder demo() {
    demo = true;
    return this;
  }

  /** A property of the OSGi framework. Every pack can read it. */
  public GatehouseBuilder frameworkProperty(String name, String value) {
    frameworkProperties.put(name, Objects.requireNonNull(value, name));
    return this;
  }

  /**
   * Runs once the home is laid out and locked, before anything starts: to open a log in it, say.
   */
  public GatehouseBuilder beforeStart(Runnable action) {
    onceHomeIsHeld = action;
    return this;
  }

  /** Is asked between the steps of the start. Once it is true, that ends as {@code CANCELLED}. */
  public GatehouseBuilder giveUpWhen(BooleanSupplier condition) {
    giveUp = condition;
    return this;
  }

  /**
   * Returns once every pack has started or failed, and the host answers.
   *
   * @throws GatehouseException saying why it cannot start; the home is then free again
   */
  public Gatehouse start() {
    // The JDK looks for drivers only once, through the first asker's context class loader. That
    // must not be one of the host's threads, which cannot see the application's drivers.
    DriverManager.getDrivers();
    LaunchOptions launch =
        new LaunchOptions(
            home,
            distribution,
            http,
            demo,
            Map.copyOf(settings),
            Map.copyOf(frameworkProperties),
            Map.copyOf(services),
            List.copyOf(shared));
    try {
      return Gatehouse.start(launch, onceHomeIsHeld, giveUp);
    } catch (IOException e) {
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE, "Gatehouse cannot use its files: " + e, null, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GatehouseException(ErrorCode.CANCELLED, "The start was interrupted");
    }
  }
}
