package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.PackStatus;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.jar.JarInspector;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.jar.PackNames;
import dev.gatehouse.extensions.internal.runtime.JarVerifier;
import dev.gatehouse.extensions.internal.runtime.PackContainer;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.SettingsPatch;
import dev.gatehouse.host.Caller;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Packs as the HTTP API and the command line reach them. */
public final class PackService implements Packs {
  private static final String UNNAMED = "upload.jar";
  private static final int MAX_FILE_NAME = 255;

  private final Deployments deployments;
  private final Rollbacks rollbacks;
  private final ShadowRuns shadows;
  private final PackStatusReader statuses;
  private final ExtensionRouter router;
  private final PackContainer container;
  private final JarInspector inspector;
  private final Consumer<String> readSettingsFile;

  /** The consumer takes up a settings file that was saved a moment before its pack arrived. */
  public PackService(
      Deployments deployments,
      Rollbacks rollbacks,
      ShadowRuns shadows,
      PackStatusReader statuses,
      ExtensionRouter router,
      PackContainer container,
      JarInspector inspector,
      Consumer<String> readSettingsFile) {
    this.deployments = deployments;
    this.rollbacks = rollbacks;
    this.shadows = shadows;
    this.statuses = statuses;
    this.router = router;
    this.container = container;
    this.inspector = inspector;
    this.readSettingsFile = readSettingsFile;
  }

  @Override
  public List<PackStatus> list() {
    return statuses.all();
  }

  @Override
  public PackStatus get(String name) {
    return list().stream()
        .filter(pack -> pack.name().equals(name))
        .findFirst()
        .orElseThrow(() -> Deployments.unknown(name));
  }

  @Override
  public PackStatus deploy(Caller caller, Path file, @Nullable String fileName, boolean force) {
    router.inputs().requirePacksMayRun();
    PackJar jar;
    try {
      jar = inspect(file, fileName);
    } catch (PackFailure failure) {
      deployments.refuseUpload(caller, failure, baseName(fileName));
      throw explained(failure);
    }
    readSettingsFile.accept(jar.name());
    return explaining(
        jar.name(), () -> deployments.deploy(caller, jar, null, SettingsPatch.NONE, force));
  }

  @Override
  public PackStatus deployShadow(
      Caller caller, Path file, @Nullable String fileName, @Nullable String className) {
    router.inputs().requirePacksMayRun();
    PackJar jar = inspect(file, fileName);
    readSettingsFile.accept(jar.name());
    return explaining(jar.name(), () -> shadows.deploy(caller, jar, className));
  }

  @Override
  public void undeploy(Caller caller, String name) {
    deployments.undeploy(caller, name);
  }

  @Override
  public PackStatus rollback(Caller caller, String name) {
    return explaining(name, () -> rollbacks.rollback(caller, name));
  }

  @Override
  public PackVerification verify(Path file, @Nullable String fileName) {
    return JarVerifier.verify(() -> inspect(file, fileName), this::resolve);
  }

  private List<String> resolve(PackJar jar) {
    Release release = Release.of(jar, Caller.OPERATOR, null);
    List<PackVersion> installed =
        List.of(
            container.install(
                release, jar, Map.of(), container.newVersionGroup(Set.of(jar.name()))));
    try {
      container.resolve(installed);
      return JarVerifier.linkProblems(jar, installed.get(0));
    } finally {
      container.retire(installed);
    }
  }

  @Override
  public void changeSettings(
      Caller caller, String name, Map<String, String> set, Set<String> remove, boolean force) {
    try {
      deployments.changeSettings(caller, validName(name), new SettingsPatch(set, remove), force);
    } catch (PackFailure failure) {
      throw new PackFailure(
          name,
          name + " keeps its settings: it does not work with the new ones. " + failure.reason());
    }
  }

  @Override
  public List<StrayThread> strayThreads() {
    return container.stopped().strayThreads();
  }

  @Override
  public List<UncollectedVersion> uncollectedVersions() {
    return container.stopped().uncollected();
  }

  private PackJar inspect(Path file, @Nullable String fileName) {
    String base = baseName(fileName);
    PackJar jar = inspector.inspect(file, base, deployments.packOfFile(base));
    if (fileName == null && jar.plain() && jar.name().equals(PackNames.ofFile(UNNAMED))) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "fileName", "This jar does not name itself, so give its fileName");
    }
    return jar;
  }

  private static String baseName(@Nullable String fileName) {
    if (fileName != null && fileName.length() > MAX_FILE_NAME) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG,
          "fileName",
          "fileName may have at most " + MAX_FILE_NAME + " characters");
    }
    return fileName == null ? UNNAMED : fileName.replaceFirst("(?s).*[/\\\\]", "");
  }

  private static String validName(String name) {
    if (!PackNames.isValid(name)) {
      throw Deployments.unknown(name);
    }
    return name;
  }

  private PackStatus explaining(String name, Runnable change) {
    try {
      change.run();
    } catch (PackFailure failure) {
      throw explained(failure);
    }
    return statuses.one(name);
  }

  private PackFailure explained(PackFailure failure) {
    PackVersion serving = router.inputs().live().get(failure.pack());
    String outcome =
        serving == null ? "" : ", and version " + serving.release().version() + " keeps serving";
    return new PackFailure(
        failure.pack(), failure.pack() + " was rejected" + outcome + ". " + failure.reason());
  }
}
