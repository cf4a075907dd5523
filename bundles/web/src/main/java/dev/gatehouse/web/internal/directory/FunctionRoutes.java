package dev.gatehouse.web.internal.directory;

import static dev.gatehouse.users.DirectoryOperation.CREATE_FUNCTION;
import static dev.gatehouse.users.DirectoryOperation.DELETE_FUNCTION;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_FUNCTION;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.FunctionPatch;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.UserManagers;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The functions that can be granted to roles. */
@Component(service = Routes.class)
public final class FunctionRoutes extends DirectoryRouteSupport {

  @Activate
  public FunctionRoutes(@Reference UserManagers managers, @Reference Store store) {
    super(managers, store);
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/functions", "listFunctions", READ)
            .summary("Every function, by name; parentId makes them a tree.")
            .returnsPage(FunctionNode.class)
            .handle(call -> Page.of(service(call).getFunctions())),
        Route.get("/functions/{id}", "getFunction", READ)
            .versioned(tags::function)
            .summary("One function.")
            .returns(FunctionNode.class)
            .handle(call -> found(service(call).getFunctionById(id(call)), "function", call)),
        Route.post("/functions", "createFunction", Access.of(CREATE_FUNCTION))
            .summary("Creates a function and grants it to ADMINS.")
            .body(NewFunction.class)
            .creates(FunctionNode.class)
            .handle(call -> service(call).addFunction(call.body(NewFunction.class))),
        Route.patch("/functions/{id}", "editFunction", Access.of(UPDATE_FUNCTION))
            .versioned(tags::function)
            .summary("Changes the fields given. An empty string clears one.")
            .body(FunctionPatch.class)
            .returns(FunctionNode.class)
            .handle(call -> service(call).editFunction(id(call), call.body(FunctionPatch.class))),
        Route.delete("/functions/{id}", "deleteFunction", Access.of(DELETE_FUNCTION))
            .versioned(tags::function)
            .summary("Deletes a function that is not built in and has none below it.")
            .run(call -> service(call).deleteFunction(id(call))));
  }
}
