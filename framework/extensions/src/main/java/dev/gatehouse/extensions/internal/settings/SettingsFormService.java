package dev.gatehouse.extensions.internal.settings;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.SettingsTester.Observation;
import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.extensions.SettingsForms;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackNames;
import dev.gatehouse.extensions.internal.metatype.Metatype;
import dev.gatehouse.extensions.internal.metatype.MetatypeReader;
import dev.gatehouse.extensions.internal.metatype.SettingsDeclaration;
import dev.gatehouse.extensions.internal.runtime.PackContainer;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.JarStore;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.SecretKeys;
import dev.gatehouse.extensions.internal.state.SecretSettings;
import dev.gatehouse.extensions.internal.state.SettingsPatch;
import dev.gatehouse.extensions.internal.state.StoredPack;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.ConcurrencyLimit;
import dev.gatehouse.host.state.AuditLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Serves the form from the version that is deployed, or else from the one that would not start. */
public final class SettingsFormService implements SettingsForms {
  private static final int TESTS_AT_ONCE = 4;

  private final ExtensionRouter router;
  private final PackContainer container;
  private final JarStore jars;
  private final SecretKeys secretKeys;
  private final DeploymentLog deploymentLog;
  private final ConcurrencyLimit tests =
      new ConcurrencyLimit(
          TESTS_AT_ONCE,
          TESTS_AT_ONCE
              + " tests of settings are running on this node. Try again when one has ended");

  public SettingsFormService(
      ExtensionRouter router,
      PackContainer container,
      JarStore jars,
      SecretKeys secretKeys,
      DeploymentLog deploymentLog) {
    this.router = router;
    this.container = container;
    this.jars = jars;
    this.secretKeys = secretKeys;
    this.deploymentLog = deploymentLog;
  }

  @Override
  public List<PackSetting> values(String name) {
    StoredPack pack = stored(name);
    Set<String> declaredSecret;
    try {
      declaredSecret = secretKeys.of(name);
    } catch (GatehouseException databaseIsAway) {
      declaredSecret = pack.settings().keySet();
    }
    Set<String> plain = metatype(pack).settings().plainKeys();
    List<PackSetting> settings = new ArrayList<>();
    for (Map.Entry<String, String> setting : pack.settings().entrySet()) {
      String key = setting.getKey();
      String value = setting.getValue();
      boolean secret =
          declaredSecret.contains(key)
              ? !SecretSettings.isVariable(value)
              : !plain.contains(key) && SecretSettings.isSecret(key, value);
      settings.add(new PackSetting(key, secret ? null : value, secret));
    }
    return settings;
  }

  @Override
  public SettingsForm form(String name, Locale language) {
    StoredPack pack = stored(name);
    if (pack.settings().isEmpty() && !pack.exists() && !isShadow(name)) {
      throw unknown(name);
    }
    Metatype declared = metatype(pack);
    return new SettingsForm(
        declared.settings().describe(language), declared.testInputs().describe(language));
  }

  @Override
  public SettingsTestResult test(
      Caller caller,
      String name,
      Map<String, String> set,
      Set<String> remove,
      Map<String, String> inputs,
      Locale language) {
    router.inputs().requirePacksMayRun();
    SettingsPatch patch = new SettingsPatch(set, remove);
    StoredPack pack = patch.applyTo(stored(name));
    Release release = pack.releases().findFirst().orElseThrow(() -> unknown(name));
    Metatype declared = metatype(pack);
    Map<String, String> complete = complete(inputs, declared.testInputs());
    long ticket = tests.enter();
    try {
      deploymentLog.record(
          new AuditLog.Entry(caller, "pack.settings.test", name, patch.toString()));
      List<Observation> findings =
          onHiddenCopy(release, pack.settings(), complete).stream()
              .map(
                  one ->
                      new Observation(
                          one.ok(),
                          declared.settings().translate(one.label(), language),
                          one.text()))
              .toList();
      return new SettingsTestResult(findings.stream().allMatch(Observation::ok), true, findings);
    } catch (PackFailure failure) {
      return new SettingsTestResult(
          false, false, List.of(Observation.bad("Start", failure.reason())));
    } finally {
      tests.leave(ticket);
    }
  }

  private List<Observation> onHiddenCopy(
      Release release, Map<String, String> settings, Map<String, String> inputs) {
    PackVersion copy =
        container.install(
            release,
            jars.open(release),
            settings,
            container.newVersionGroup(Set.of(release.name())));
    try {
      copy.requireValidChangeFrom(stored(release.name()).settings());
      container.start(List.of(copy));
      if (!copy.unconfigured().isEmpty()) {
        throw new PackFailure(
            release.name(),
            "These components need settings: " + String.join(", ", copy.unconfigured()));
      }
      return copy.testSettings(inputs);
    } finally {
      container.retire(List.of(copy));
    }
  }

  /** The inputs with their defaults, and without empty ones. */
  private static Map<String, String> complete(
      Map<String, String> given, SettingsDeclaration declared) {
    List<SourceSetting> inputs = declared.describe(Locale.ROOT);
    List<String> keys = inputs.stream().map(SourceSetting::key).toList();
    if (!keys.containsAll(given.keySet())) {
      // Not quoted: it may be a password that lost its key.
      throw invalidInput(
          keys.isEmpty()
              ? "This pack's test takes no inputs"
              : "This pack's test takes only the inputs " + String.join(", ", keys));
    }
    Map<String, String> complete = new TreeMap<>();
    for (SourceSetting input : inputs) {
      String typed = given.getOrDefault(input.key(), "");
      String value = typed.isEmpty() ? input.defaultValue() : typed;
      if (value != null) {
        complete.put(input.key(), value);
      } else if (input.required()) {
        throw invalidInput("The test needs the input " + input.key());
      }
    }
    declared.check(complete);
    return Map.copyOf(complete);
  }

  private Metatype metatype(StoredPack pack) {
    PackVersion live = router.inputs().live().get(pack.name());
    if (live != null) {
      return live.metatype();
    }
    try {
      return pack.releases()
          .findFirst()
          .map(release -> MetatypeReader.read(pack.name(), jars.open(release).file()))
          .orElse(Metatype.NONE);
    } catch (GatehouseException unreadable) {
      // The pack's status says why, and its settings can still be edited by key.
      return Metatype.NONE;
    }
  }

  private boolean isShadow(String name) {
    PackVersion shadow = router.inputs().shadow();
    return shadow != null && shadow.name().equals(name);
  }

  private StoredPack stored(String name) {
    if (!PackNames.isValid(name)) {
      throw unknown(name);
    }
    return router.inputs().desired().pack(name);
  }

  private static GatehouseException unknown(String name) {
    return new GatehouseException(
        ErrorCode.NOT_FOUND, "No pack is deployed under the name " + name);
  }

  private static GatehouseException invalidInput(String message) {
    return GatehouseException.forField(ErrorCode.INVALID, "inputs", message);
  }
}
