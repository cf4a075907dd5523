package dev.gatehouse.extensions.internal.jvm;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The JVM's defaults and system properties, of which there is only one each. A version that cleans
 * up must not take away what another version of its pack has set.
 */
public final class JvmDefaults {
  private static final Logger LOG = LoggerFactory.getLogger(JvmDefaults.class);

  /**
   * One default.
   *
   * @param restore puts back what was there before any pack
   * @param claims each puts one version's value in force; the last one's is
   */
  private record Default(Runnable restore, Map<Bundle, Runnable> claims) {}

  private final CallingPackFinder callers;
  private final Map<String, Default> defaults = new HashMap<>();
  private final Map<Bundle, Map<String, String>> properties = new LinkedHashMap<>();

  JvmDefaults(CallingPackFinder callers) {
    this.callers = callers;
  }

  /** Sets a default until the calling version stops, unless its successor has set one. */
  public synchronized <T> void set(
      String what, @Nullable T present, Consumer<T> setter, @Nullable T value) {
    Bundle caller = callers.find();
    if (caller == null) {
      setter.accept(value);
      return;
    }
    Default known = defaults.get(what);
    if (known != null
        && known.claims().keySet().stream().anyMatch(other -> succeeds(other, caller))) {
      return;
    }
    setter.accept(value);
    if (known == null) {
      LOG.warn(
          "Pack {} sets the default {} of the whole JVM, which the host and all other packs use too. Better give it to the one client that needs it",
          caller.getSymbolicName(),
          what);
      known = new Default(() -> setter.accept(present), new LinkedHashMap<>());
      defaults.put(what, known);
    }
    known.claims().remove(caller);
    known.claims().put(caller, () -> setter.accept(value));
  }

  private static boolean succeeds(Bundle later, Bundle earlier) {
    return CallingPackFinder.areOfOnePack(later, earlier)
        && later.getBundleId() > earlier.getBundleId();
  }

  /** As {@link System#setProperty}. */
  public synchronized @Nullable String setProperty(String key, String value) {
    String before = System.setProperty(key, value);
    Bundle caller = callers.find();
    if (caller != null) {
      properties.computeIfAbsent(caller, version -> new HashMap<>()).put(key, value);
    }
    return before;
  }

  /** Where the caller takes back its own value, that of another version of the pack returns. */
  public synchronized @Nullable String clearProperty(String key) {
    Bundle caller = callers.find();
    Map<String, String> own = properties.get(caller);
    if (caller != null && own != null && own.remove(key) != null) {
      for (Map.Entry<Bundle, Map<String, String>> other : properties.entrySet()) {
        if (CallingPackFinder.areOfOnePack(caller, other.getKey())
            && other.getValue().containsKey(key)) {
          return System.setProperty(key, other.getValue().get(key));
        }
      }
    }
    return System.clearProperty(key);
  }

  /** Properties stay: they are text, and hold no classes. */
  synchronized void release(Bundle version) {
    properties.remove(version);
    for (Default one : defaults.values()) {
      if (one.claims().remove(version) != null) {
        one.claims().values().stream().reduce(one.restore(), (earlier, later) -> later).run();
      }
    }
    defaults.values().removeIf(one -> one.claims().isEmpty());
  }
}
