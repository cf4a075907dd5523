package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.metatype.MetatypeReader;
import dev.gatehouse.host.state.SharedState;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The keys that any version of a pack has declared secret. Settings outlast the jar that declares
 * them, and an undeploy or a rollback must not bring a secret to light.
 */
public final class SecretKeys {
  private static final String SPACE = "extensions.secret-keys";

  private final SharedState shared;

  public SecretKeys(SharedState shared) {
    this.shared = shared;
  }

  /** Letter case does not count, as Configuration Admin ignores it. */
  public Set<String> of(String pack) {
    return keysIn(shared.get(SPACE, pack));
  }

  void remember(PackJar jar) {
    Set<String> declared = MetatypeReader.read(jar.name(), jar.file()).settings().secretKeys();
    boolean stored = declared.isEmpty();
    while (!stored) {
      SharedState.Document known = shared.get(SPACE, jar.name());
      Set<String> keys = keysIn(known);
      long revision = known == null ? 0 : known.revision();
      stored =
          !keys.addAll(declared)
              || shared.replace(SPACE, jar.name(), revision, String.join("\n", keys));
    }
  }

  private static Set<String> keysIn(SharedState.@Nullable Document document) {
    Set<String> keys = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    if (document != null) {
      document.text().lines().forEach(keys::add);
    }
    return keys;
  }
}
