package dev.gatehouse.web.internal.extensions;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.extensions.PackStatus;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Packs: deploying, inspecting and removing them. */
@Component
public final class PackRoutes implements Routes {
  private static final Access READ = Access.function(BuiltInFunction.EXTENSIONS_READ);
  static final String FORCE = "true overrides a refusal that says it can be overridden.";
  private static final String FILE_NAME =
      "The jar's file name, which names a jar whose manifest does not.";

  private final Packs packs;

  @Activate
  public PackRoutes(@Reference Packs packs) {
    this.packs = packs;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/extensions", "listPacks", READ)
            .summary("Lists the packs: the version serving, and why the last attempt failed.")
            .returnsPage(PackStatus.class)
            .handle(call -> Page.of(packs.list())),
        Route.post("/extensions", "deployPack", Access.ADMINS)
            .summary(
                "Installs or updates a pack on all nodes. Answers 202 if it waits for something, and 422 if it is rejected.")
            .query("fileName", FILE_NAME)
            .query("force", FORCE)
            .query("shadow", "true starts a shadow run of the pack's resource authorizer instead.")
            .query("className", "With shadow: the authorizer to try, if the pack has several.")
            .upload(Packs.MAX_JAR_BYTES)
            .creates(PackStatus.class)
            .handle(this::deploy),
        Route.post("/pack-verifications", "verifyPack", Access.ADMINS)
            .summary("Says whether a jar would resolve and link, without running any of its code.")
            .query("fileName", FILE_NAME)
            .upload(Packs.MAX_JAR_BYTES)
            .returns(Packs.PackVerification.class)
            .handle(call -> packs.verify(call.upload(), call.query("fileName"))),
        Route.get("/extensions/{name}", "getPack", READ)
            .summary("One pack, with its history and what each node serves.")
            .returns(PackStatus.class)
            .handle(call -> packs.get(call.path("name"))),
        Route.delete("/extensions/{name}", "undeployPack", Access.ADMINS)
            .summary("Removes a pack from all nodes. Its settings are kept.")
            .run(call -> packs.undeploy(call.caller(), call.path("name"))),
        Route.post("/extensions/{name}/rollback", "rollBackPack", Access.ADMINS)
            .summary("Returns to the previous good version, and undoes a promotion.")
            .returns(PackStatus.class)
            .handle(call -> packs.rollback(call.caller(), call.path("name"))),
        Route.get("/uncollected-versions", "listUncollectedVersions", READ)
            .summary("Stopped versions of packs that survive a garbage collection on this node.")
            .returnsPage(Packs.UncollectedVersion.class)
            .handle(call -> Page.of(packs.uncollectedVersions())),
        Route.get("/stray-threads", "listStrayThreads", READ)
            .summary("Threads on this node that keep stopped versions of packs in memory.")
            .returnsPage(Packs.StrayThread.class)
            .handle(call -> Page.of(packs.strayThreads())));
  }

  private Object deploy(Call call) {
    String fileName = call.query("fileName");
    String className = call.query("className");
    if (call.flag("shadow")) {
      return packs.deployShadow(call.caller(), call.upload(), fileName, className);
    }
    if (className != null) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "className", "className needs shadow=true");
    }
    PackStatus pack = packs.deploy(call.caller(), call.upload(), fileName, call.flag("force"));
    return pack.attempted() == null ? pack : Reply.json(202, pack);
  }
}
