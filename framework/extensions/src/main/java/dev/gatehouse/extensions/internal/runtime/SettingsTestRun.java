package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.SettingsTester;
import dev.gatehouse.api.module.SettingsTester.Observation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

/** Asks a started copy's testers what they find. */
final class SettingsTestRun {
  private static final int MAX_FINDINGS = 200;
  private static final int MAX_TEXT = 4000;

  private final FailureText faults;
  private final Map<String, String> inputs;
  private final List<Observation> found = new CopyOnWriteArrayList<>();

  SettingsTestRun(FailureText faults, Map<String, String> inputs) {
    this.faults = faults;
    this.inputs = inputs;
  }

  /** Never throws: a tester that fails or hangs is one more finding. */
  List<Observation> run(List<SettingsTester> testers, LifecycleThread life) {
    try {
      life.run("Its test", () -> testers.forEach(this::ask));
    } catch (GatehouseException e) {
      found.add(Observation.bad("Test", String.valueOf(e.getMessage())));
    }
    return List.copyOf(found);
  }

  private void ask(SettingsTester tester) {
    List<Observation> all;
    try {
      all = List.copyOf(Objects.requireNonNull(tester.test(inputs), "The test returned null"));
    } catch (Throwable thrown) {
      // Not logged, as it may quote what was typed.
      String words =
          thrown instanceof GatehouseException
              ? String.valueOf(thrown.getMessage())
              : faults.describe(thrown);
      all = List.of(Observation.bad("Test", words));
    }
    all.stream()
        .limit(MAX_FINDINGS)
        .forEach(
            one ->
                found.add(
                    new Observation(
                        one.ok(),
                        faults.clean(one.label(), MAX_TEXT),
                        faults.clean(one.text(), MAX_TEXT))));
    if (all.size() > MAX_FINDINGS) {
      boolean ok = all.stream().skip(MAX_FINDINGS).allMatch(Observation::ok);
      found.add(
          new Observation(ok, "Test", all.size() - MAX_FINDINGS + " more findings are left out"));
    }
  }
}
