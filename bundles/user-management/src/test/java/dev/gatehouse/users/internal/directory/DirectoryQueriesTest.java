package dev.gatehouse.users.internal.directory;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.util.List;
import org.junit.Test;

/** What is read of a user while a change to them waits behind a large commit. */
public class DirectoryQueriesTest {
  @Test
  public void aRoleThatIsBeingTakenAwayIsNotGivenOutAsEffective() {
    MemoryImage.Builder image = MemoryImage.empty().edit();
    for (String id : List.of("payer", "staff")) {
      image.putRole(new Role(id, id, null, null, Group.ROOT, null, List.of()));
    }
    image.putAccount(account("ann", "payer", "staff"));
    image.putAccount(account("bob", "payer"));
    MemoryImage before = image.build();
    image.putAccount(account("ann", "staff"));
    DirectoryQueries queries = new DirectoryQueries(before.withPending(image.build()).directory());

    assertEquals(
        ErrorCode.UNAVAILABLE,
        assertThrows(GatehouseException.class, () -> queries.effectiveRoles("ann")).code());
    assertEquals(
        List.of("payer"),
        queries.effectiveRoles("bob").stream().map(each -> each.role().id()).toList());
  }

  private static Account account(String id, String... roleIds) {
    return new Account(new User(id, id, null, null, true, null, List.of(), List.of(roleIds)), null);
  }
}
