package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.api.sync.SyncSource;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.host.SecretMask;
import dev.gatehouse.sync.internal.ldap.LdapSource;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds sync sources by type. Of two with one name the first serves: no pack displaces a built-in
 * one.
 */
final class SyncSourceFinder {
  static final ExtensionPoint<SyncSource> POINT =
      ExtensionPoint.all("sync-source", SyncSource.class).withDeadline(Duration.ofSeconds(15));
  private static final Logger LOG = LoggerFactory.getLogger(SyncSourceFinder.class);

  private final ExtensionPoints points;
  private final Function<String, @Nullable String> environment;

  SyncSourceFinder(ExtensionPoints points, Function<String, @Nullable String> environment) {
    this.points = points;
    this.environment = environment;
  }

  List<SourceType> types() {
    return byName(points.serving(POINT)).values().stream().map(SourceVersion::type).toList();
  }

  /** Lays changes over settings, and has the source check the result. */
  JobSettings configure(String type, JobSettings base, Map<String, String> changes) {
    return with(type, source -> configure(source, base, changes));
  }

  private static JobSettings configure(
      SourceVersion source, JobSettings base, Map<String, String> changes) {
    JobSettings settings = base.with(changes, source.type());
    Map<String, String> written = Map.copyOf(settings.written(source.type()));
    return source.call(
        code -> {
          code.validate(written);
          return settings;
        },
        POINT.deadline(),
        () -> {},
        new SecretMask(settings.secrets().values(), settings.plain().values()));
  }

  /**
   * Reads a source in full, or until it has given enough users.
   *
   * @throws GatehouseException if the read is anything less, or has no user
   */
  SourceRead read(
      String type, JobSettings settings, Duration limit, int enoughUsers, Progress progress) {
    Function<SourceVersion, SourceRead> read =
        source -> read(source, settings, limit, enoughUsers, progress);
    try {
      return with(type, read);
    } catch (SourceVersion.Retired e) {
      if (!byName(points.serving(POINT)).containsKey(type)) {
        throw e;
      }
      // The pack was swapped under the read. Its new version starts over, so nothing is mixed.
      return with(type, read);
    }
  }

  private SourceRead read(
      SourceVersion source,
      JobSettings settings,
      Duration limit,
      int enoughUsers,
      Progress progress) {
    settings.requireComplete(source.type());
    Map<String, String> resolved = settings.resolveSecrets(environment);
    Map<String, String> values = settings.written(source.type());
    values.putAll(resolved);
    SecretMask secrets = new SecretMask(resolved.values(), settings.plain().values());
    SourceRead reading = new SourceRead(secrets, enoughUsers);
    try {
      source.callWhileServing(
          code -> {
            code.read(Map.copyOf(values), reading);
            return reading;
          },
          limit,
          () -> progress.report("reading", reading.size(), 0),
          secrets);
    } catch (GatehouseException e) {
      reading.abort();
      if (!reading.hasEnough()) {
        throw e;
      }
    }
    reading.finish();
    return reading;
  }

  /** Whether a read would give this person as an enabled user. Only a directory can be asked. */
  boolean includes(String type, JobSettings settings, String id, String name) {
    return with(
        type,
        source -> {
          Map<String, String> resolved = settings.resolveSecrets(environment);
          Map<String, String> values = settings.written(source.type());
          values.putAll(resolved);
          return source.call(
              code -> code instanceof LdapSource ldap && ldap.includes(values, id, name),
              POINT.deadline(),
              () -> {},
              new SecretMask(resolved.values(), settings.plain().values()));
        });
  }

  private <T> T with(String type, Function<SourceVersion, T> work) {
    return points.with(
        POINT,
        serving ->
            Optional.ofNullable(byName(serving).get(type))
                .map(SourceVersion::extension)
                .orElse(null),
        picked -> {
          if (picked == null) {
            throw GatehouseException.forField(
                ErrorCode.INVALID,
                "type",
                "There is no source type "
                    + type
                    + ": deploy its pack, or use one of "
                    + String.join(", ", byName(points.serving(POINT)).keySet()));
          }
          return work.apply(SourceVersion.of(picked));
        });
  }

  private static Map<String, SourceVersion> byName(List<Extension<SyncSource>> serving) {
    Map<String, SourceVersion> all = new TreeMap<>();
    for (Extension<SyncSource> extension : serving) {
      try {
        SourceVersion source = SourceVersion.of(extension);
        all.putIfAbsent(source.type().name(), source);
      } catch (GatehouseException e) {
        LOG.warn("A sync source is ignored. {}", e.getMessage());
      }
    }
    return all;
  }
}
