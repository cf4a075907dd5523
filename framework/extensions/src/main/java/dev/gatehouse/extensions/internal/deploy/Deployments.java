package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.jar.PackNames;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.JarStore;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.SettingsPatch;
import dev.gatehouse.extensions.internal.state.StoredPack;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The changes that can be made to packs, whether they are asked for or found in a folder. */
public final class Deployments {
  static final String FORCED = "; forced";

  private final ChangeCoordinator coordinator;
  private final DesiredStore store;
  private final JarStore jars;
  private final ExtensionRouter router;
  private final DeploymentLog deploymentLog;

  public Deployments(
      ChangeCoordinator coordinator,
      DesiredStore store,
      JarStore jars,
      ExtensionRouter router,
      DeploymentLog deploymentLog) {
    this.coordinator = coordinator;
    this.store = store;
    this.jars = jars;
    this.router = router;
    this.deploymentLog = deploymentLog;
  }

  /**
   * Deploys a jar, or stores why not.
   *
   * @param folderOf the home in whose folder the jar lies, or null
   * @param patch settings that take effect together with it, or not at all
   * @param force whether the operator overrides what can be overridden
   * @return false if the version waits
   */
  public boolean deploy(
      Caller caller, PackJar jar, @Nullable String folderOf, SettingsPatch patch, boolean force) {
    coordinator.superseding(
        jar.name(),
        desired -> {
          PackVersion serving = router.inputs().live().get(jar.name());
          StoredPack pack = desired.pack(jar.name());
          if (folderOf != null
              && pack.isAt(jar.checksum())
              && serving != null
              && serving.matches(pack)) {
            edit(jar.name(), same -> same.withAttempt(null));
          } else {
            jars.keep(jar);
            attempt(caller, Release.of(jar, caller, folderOf).withForced(force), patch);
          }
        });
    return router.inputs().desired().pack(jar.name()).isAt(jar.checksum());
  }

  private void attempt(Caller caller, Release release, SettingsPatch patch) {
    String name = release.name();
    String what =
        release.describe()
            + (release.forced() ? FORCED : "")
            + (patch.equals(SettingsPatch.NONE) ? "" : "; settings " + patch);
    try {
      roll(
          new Entry(caller, "pack.deploy", name, what),
          pack -> patch.applyTo(pack).deployed(release));
    } catch (PackFailure failure) {
      noteFailure(caller, failure, release, release.fileName(), release.describe());
      if (!failure.waits()) {
        throw failure;
      }
    }
  }

  /** The pack that a jar of this file name is, unless its manifest says otherwise. */
  public String packOfFile(String fileName) {
    return store.last().desired().packs().values().stream()
        .flatMap(pack -> Stream.ofNullable(pack.current()))
        .filter(release -> PackNames.continues(fileName, release.name(), release.fileName()))
        .map(Release::name)
        .findFirst()
        .orElseGet(() -> PackNames.ofFile(fileName));
  }

  /** Stores why a file could not be read as a pack. */
  public void refuse(Caller caller, PackFailure failure, String fileName) {
    coordinator.exclusively(
        desired -> noteFailure(caller, failure, null, fileName, "file " + fileName));
  }

  /**
   * The same for an upload. Its sender gets the answer, so it leaves no new entry among the packs.
   */
  void refuseUpload(Caller caller, PackFailure failure, String fileName) {
    if (router.inputs().desired().pack(failure.pack()).exists()) {
      refuse(caller, failure, fileName);
    } else {
      deploymentLog.record(
          new Entry(
              caller, "pack.reject", failure.pack(), "file " + fileName + ": " + failure.reason()));
    }
  }

  private void noteFailure(
      Caller caller, PackFailure failure, @Nullable Release release, String fileName, String what) {
    StoredPack.Attempt attempt =
        new StoredPack.Attempt(release, fileName, failure.reason(), failure.waitingFor());

    String action = failure.waits() ? "pack.wait" : "pack.reject";
    edit(
        failure.pack(),
        pack -> pack.withAttempt(attempt),
        new Entry(caller, action, failure.pack(), what + ": " + failure.reason()));
  }

  /** Gives another try to the packs from this folder that came before then and never started. */
  public void retryFailed(Caller caller, String folderOf, Instant before) {
    coordinator.exclusively(
        desired ->
            desired.packs().values().stream()
                .filter(
                    pack ->
                        pack.releases()
                            .anyMatch(
                                r -> folderOf.equals(r.folderOf()) && r.at().isBefore(before)))
                .forEach(pack -> retryIfNeverStarted(caller, pack)));
  }

  private void retryIfNeverStarted(Caller caller, StoredPack pack) {
    Release failed = pack.attempt() == null ? null : pack.attempt().release();
    if (failed != null
        && pack.current() == null
        && pack.waiting() == null
        && !router.inputs().safe()) {
      try {
        attempt(caller, failed, SettingsPatch.NONE);
      } catch (PackFailure again) {
        deploymentLog.warn("Pack " + pack.name() + " still does not start. " + again.reason());
      }
    }
  }

  public void undeploy(Caller caller, String name) {
    coordinator.superseding(name, desired -> remove(caller, existing(desired, name)));
  }

  /**
   * Follows the removal of a file: forgets its failed attempt, and removes the pack if the test
   * passes for its present version.
   */
  public void fileRemoved(
      Caller caller, String name, String fileName, Predicate<Release> undeploy) {
    coordinator.exclusively(
        desired -> {
          StoredPack pack = desired.pack(name);
          if (pack.current() != null && undeploy.test(pack.current())) {
            remove(caller, pack);
          } else if (pack.attempt() != null && pack.attempt().fileName().equals(fileName)) {
            edit(name, stored -> stored.withAttempt(null));
          }
        });
  }

  private void remove(Caller caller, StoredPack pack) {
    String name = pack.name();
    String what = pack.releases().findFirst().map(Release::describe).orElse("an unreadable file");
    try {
      roll(new Entry(caller, "pack.undeploy", name, what), StoredPack::undeployed);
    } catch (PackFailure failure) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          name + " stays deployed until the packs that need it are gone. " + failure.reason());
    }
  }

  public void changeSettings(Caller caller, String name, SettingsPatch patch, boolean force) {
    coordinator.exclusively(
        desired -> {
          StoredPack pack = desired.pack(name);
          if (patch.applyTo(pack).equals(pack)) {
            return;
          }
          Entry entry = new Entry(caller, "pack.settings", name, patch + (force ? FORCED : ""));
          if (pack.current() == null) {
            edit(name, patch::applyTo, entry);
          } else {
            rollOrReject(
                entry, stored -> patch.applyTo(stored).withForced(force || router.inputs().safe()));
          }
          retryIfNeverStarted(caller, pack);
        });
  }

  /** Rolls out an edit of the pack that the entry is about. */
  private void roll(Entry entry, UnaryOperator<StoredPack> edit) {
    // Storing confirms it again, but by then the pack's code has run.
    entry.caller().confirm();
    String name = entry.target();
    coordinator.apply(
        name,
        desired -> desired.withPack(name, edit),
        rollout -> List.of(rollout.completing(entry)));
  }

  /** The same, and tells the audit log if the pack refuses its settings. */
  private void rollOrReject(Entry entry, UnaryOperator<StoredPack> edit) {
    try {
      roll(entry, edit);
    } catch (PackFailure failure) {
      String detail = "settings " + entry.detail() + ": " + failure.reason();
      deploymentLog.record(new Entry(entry.caller(), "pack.reject", entry.target(), detail));
      throw failure;
    }
  }

  private void edit(String name, UnaryOperator<StoredPack> edit, Entry... entries) {
    store.update(desired -> desired.withPack(name, edit), entries);
  }

  static StoredPack existing(DesiredState desired, String name) {
    StoredPack pack = desired.pack(name);
    Release shadow = desired.shadowRelease();
    if (!pack.exists() && shadow != null && shadow.name().equals(name)) {
      throw new GatehouseException(
          ErrorCode.CONFLICT, name + " runs only as a shadow: promote or discard it");
    }
    if (!pack.exists()) {
      throw unknown(name);
    }
    return pack;
  }

  static GatehouseException unknown(String name) {
    return new GatehouseException(ErrorCode.NOT_FOUND, "No pack is named " + name);
  }
}
