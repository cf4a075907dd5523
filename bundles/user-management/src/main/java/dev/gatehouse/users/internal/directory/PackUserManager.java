package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserDelegation;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.GuardedDirectory;
import dev.gatehouse.users.login.FunctionGuard;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/** The service as one pack has it: with every right, and under the pack's name in the audit log. */
@Component(
    service = {UserManagerService.class, UserDelegation.class},
    scope = ServiceScope.BUNDLE)
public final class PackUserManager extends BoundUserManager implements UserDelegation {
  private final GuardedDirectory guarded;
  private final Caller pack;

  @Activate
  public PackUserManager(
      @Reference DirectoryServices services,
      @Reference FunctionGuard guard,
      ComponentContext context) {
    this(services, guard, Caller.pack(context.getUsingBundle().getSymbolicName()));
  }

  PackUserManager(DirectoryServices services, FunctionGuard guard, Caller pack) {
    super(services, pack, function -> pack);
    guarded = new FunctionGuardedDirectory(services, guard);
    this.pack = pack;
  }

  @Override
  public UserManagerService actingAs(String userId) {
    User user = DirectoryQueries.found(getUserById(userId), EntryKind.USER, userId);
    Caller caller = Caller.login(userId, pack.name() + " as " + user.name());
    return guarded.as(caller);
  }
}
