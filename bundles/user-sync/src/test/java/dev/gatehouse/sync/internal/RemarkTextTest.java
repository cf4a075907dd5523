package dev.gatehouse.sync.internal;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.users.plan.Remark;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.Test;

public class RemarkTextTest {
  @Test
  public void aRemarkOnThousandsDoesNotHideTheNextOne() {
    List<Entry> entries =
        IntStream.range(0, 2000)
            .<Entry>mapToObj(i -> UserEntry.of("id" + i, "n" + i, true))
            .toList();
    List<Remark> remarks = new ArrayList<>();
    entries.forEach(
        user ->
            remarks.add(
                new Remark("CANNOT_LOG_IN", EntryKind.USER, user.id(), 0, "roleIds", "no role")));
    remarks.add(new Remark("VANISHED", EntryKind.GROUP, "id0", 0, "id", "gone"));
    assertEquals(
        List.of("users n0, n1, n2, n3, n4 and 1995 more: no role", "group id0: gone"),
        RemarkText.lines(remarks, entries));
  }
}
