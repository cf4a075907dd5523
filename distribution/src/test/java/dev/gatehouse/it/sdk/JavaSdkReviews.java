package dev.gatehouse.it.sdk;

import static dev.gatehouse.api.catalog.Permission.READ;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.client.AccessEntry;
import dev.gatehouse.client.Permissions;
import dev.gatehouse.it.imports.Sheets;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The Java SDK's access reviews, as plain requests and as jobs. */
final class JavaSdkReviews {
  private static final PageRequest FIRST = PageRequest.first();
  private static final Progress FOLLOWED = (phase, done, total) -> {};
  private static final Progress CANCELLING =
      (phase, done, total) -> {
        throw new GatehouseException(ErrorCode.CANCELLED, "Enough");
      };

  private JavaSdkReviews() {}

  /** For a user who may read the resource. */
  static void assertListed(Permissions permissions, String user, String resource) {
    AccessEntry entry =
        permissions.getUserAccess(user, READ, FIRST).items().stream()
            .filter(each -> each.resourceId().equals(resource))
            .findAny()
            .orElseThrow();
    assertEquals(permissions.check(user, resource, READ).reason(), entry.reason());
    Page<AccessEntry> who = permissions.getResourceAccess(resource, READ, FIRST);
    assertTrue(who.items().stream().anyMatch(each -> each.userId().equals(user)));
    assertEquals(who, permissions.getResourceAccess(resource, READ, FIRST, FOLLOWED));
    assertEquals(ErrorCode.NOT_FOUND, failure(permissions, "nobody", FOLLOWED));
    assertEquals(ErrorCode.CANCELLED, failure(permissions, user, CANCELLING));

    byte[] users = permissions.exportResourceAccess(resource, READ, WorkbookLanguage.EN, FOLLOWED);
    byte[] resources = permissions.exportUserAccess(user, READ, WorkbookLanguage.ZH, Progress.NONE);
    try {
      assertEquals(who.total() + 1, Sheets.read(users, "Users").size());
      assertTrue(Sheets.read(resources, "资源").toString().contains(entry.resourcePath()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ErrorCode failure(Permissions permissions, String user, Progress progress) {
    return assertThrows(
            GatehouseException.class, () -> permissions.getUserAccess(user, READ, FIRST, progress))
        .code();
  }
}
