package dev.gatehouse.users;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserQuery;
import dev.gatehouse.host.Caller;
import org.osgi.annotation.versioning.ProviderType;

/** Gives host bundles the directory's operations. */
@ProviderType
public interface UserManagers {
  /**
   * The service bound to a caller; cheap enough to ask for on each request. It enforces the
   * directory's rules and hands out no more than the caller holds, but leaves checking the function
   * permission to the route.
   */
  UserManagerService as(Caller caller);

  /**
   * Like {@link UserManagerService#searchUsers}, with numbers in names ordered by value. No index
   * has that order, so each page costs a pass over the users.
   */
  Page<User> searchInNaturalOrder(UserQuery query, PageRequest page);
}
