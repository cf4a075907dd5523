package dev.gatehouse.extensions.internal.metatype;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.util.Map;

/** All that one version of a pack declares. */
public record Metatype(SettingsDeclaration settings, SettingsDeclaration testInputs) {
  public static final Metatype NONE =
      new Metatype(SettingsDeclaration.NONE, SettingsDeclaration.NONE);

  /**
   * Throws a {@link PackFailure} for a value that is not of its declared kind. Give it only the
   * values that change: what is stored already must never keep a pack from starting.
   */
  public void requireValid(String pack, Map<String, String> changed) {
    try {
      settings.check(changed);
    } catch (GatehouseException e) {
      throw new PackFailure(pack, String.valueOf(e.getMessage()));
    }
  }
}
