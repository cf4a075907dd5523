package dev.gatehouse.web.internal.directory;

import static dev.gatehouse.web.internal.directory.DirectoryRouteSupport.orNone;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.bulk.BulkChanges;
import dev.gatehouse.users.bulk.BulkEdit;
import dev.gatehouse.users.bulk.BulkReport;
import dev.gatehouse.users.bulk.UserSelection;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Changes to many users at once. Each route needs the function of the same change to one user. */
@Component
public final class BulkChangeRoutes implements Routes {
  /** A {@link UserSelection}, and the approval of its preview. */
  record NewMembers(
      @Nullable List<String> userIds,
      @Nullable String names,
      boolean skipUnknown,
      @Nullable String approval) {}

  /** The same with a {@link BulkEdit}. */
  record BulkChange(
      @Nullable List<String> userIds,
      @Nullable String names,
      boolean skipUnknown,
      @Nullable String approval,
      @Nullable Boolean enabled,
      @Nullable String moveToGroupId,
      @Nullable List<String> addGroupIds,
      @Nullable List<String> removeGroupIds,
      @Nullable List<String> addRoleIds,
      @Nullable List<String> removeRoleIds) {}

  private final BulkChanges changes;

  @Activate
  public BulkChangeRoutes(@Reference BulkChanges changes) {
    this.changes = changes;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        previewed("/bulk-changes", "changeUsers", DirectoryOperation.UPDATE_USER)
            .summary("Disables, enables or moves many users, or changes their groups and roles.")
            .body(BulkChange.class)
            .handle(this::change),
        previewed("/groups/{id}/users", "addUsersToGroup", DirectoryOperation.CHANGE_GROUP_USERS)
            .summary("Adds many members, who keep their other groups.")
            .body(NewMembers.class)
            .handle(
                call ->
                    run(call, call.body(NewMembers.class), BulkEdit.joinGroup(call.path("id")))),
        previewed("/roles/{id}/users", "addUsersToRole", DirectoryOperation.CHANGE_ROLE_USERS)
            .summary("Assigns the role to many more users.")
            .body(NewMembers.class)
            .handle(
                call ->
                    run(call, call.body(NewMembers.class), BulkEdit.giveRole(call.path("id")))));
  }

  private static Route.Builder previewed(String path, String name, DirectoryOperation operation) {
    return Route.post(path, name, Access.of(operation))
        .query("dryRun", "true for the preview, whose approval the same body then needs to apply.")
        .returns(BulkReport.class);
  }

  private BulkReport change(Call call) {
    BulkChange body = call.body(BulkChange.class);
    return run(
        call,
        new NewMembers(body.userIds(), body.names(), body.skipUnknown(), body.approval()),
        new BulkEdit(
            body.enabled(),
            body.moveToGroupId(),
            orNone(body.addGroupIds()),
            orNone(body.removeGroupIds()),
            orNone(body.addRoleIds()),
            orNone(body.removeRoleIds())));
  }

  private BulkReport run(Call call, NewMembers body, BulkEdit edit) {
    // The report shows users, and says which names exist.
    Caller caller = call.caller().requiring(call.require(DirectoryRouteSupport.READ).conditions());
    UserSelection users =
        new UserSelection(
            orNone(body.userIds()),
            Objects.requireNonNullElse(body.names(), ""),
            body.skipUnknown());
    if (call.flag("dryRun")) {
      return changes.preview(caller, users, edit);
    }
    if (body.approval() == null) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "approval",
          "approval is required: send the same body with dryRun=true first, and take it from the answer");
    }
    return changes.apply(caller, users, edit, body.approval());
  }
}
