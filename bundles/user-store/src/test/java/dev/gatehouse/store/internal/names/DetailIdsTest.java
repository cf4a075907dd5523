package dev.gatehouse.store.internal.names;

import static org.junit.Assert.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.Test;

public class DetailIdsTest {
  @Test
  public void eachIdIsFoundWithItsKindAndNothingElseIs() {
    // The action, then the detail with each id as <KIND:id>.
    for (String example :
        List.of(
            "user.update changed user '<USER:1>' (alias '1' to 'O'Neil', roleIds added '<ROLE:1>' '<ROLE:a b>' removed '<ROLE:3>'); part of role.delete '<ROLE:3>'",
            "user.create created user '<USER:u>' (name 'roles', groupIds '<GROUP:g>;<GROUP:h>'); part of directory.import 'a.xlsx'",
            "group.update changed group '<GROUP:g>' (parentId none to '<GROUP:b>', roles added '<ROLE:r> (descend)')",
            "role.create created role '<ROLE:r>' (groupId '<GROUP:g>', systemId 's', functionIds '<FUNCTION:f>')",
            "role.users added '<USER:a>' removed '<USER:b>'",
            "role.groups '<GROUP:a>' '<GROUP:b>'",
            "resource.grants changed resource '<RESOURCE:x>' (ownerId '<USER:u>' to none, grants removed 'READ to GROUP <GROUP:g> and subgroups' 'READ to EVERYONE')",
            "resource.create REPORT \"Q1\" under <RESOURCE:p>; owner: <USER:u>; inherits: true; grants: READ to ROLE <ROLE:r>, WRITE to USER <USER:u>",
            "resource.grants added: READ to GROUP <GROUP:g> and subgroups; removed: GRANT to USER <USER:u>",
            "resource.move <RESOURCE:a> -> <RESOURCE:b>",
            "resource.owner none -> <USER:u>",
            "resource.rename a -> b",
            "token.create For user <USER:u>: nightly: load",
            "ticket.issue With a token of user <USER:u>",
            "login.password From 192.0.2.1 through token:<TOKEN:t>",
            "user.update From ldap: name ann, groups [<GROUP:a>, <GROUP:b>], roles [<ROLE:r>]",
            "application.update resourceId: \"<RESOURCE:a>\" -> \"<RESOURCE:b>\"")) {
      String[] parts = example.split(" ", 2);
      String detail = parts[1].replaceAll("<[A-Z]+:([^>]*)>", "$1");
      assertEquals(
          parts[1],
          DetailIds.named(
              detail, DetailIds.in(parts[0], detail), id -> "<" + id.kind() + ":" + id.id() + ">"));
    }
  }

  @Test
  public void anyTextComesBackWholeWhenEachIdIsItsOwnName() {
    List<String> pieces =
        List.of(
            "'",
            "' ",
            " ",
            ";",
            ", ",
            "user",
            "roles",
            "grants",
            "READ to USER ",
            " -> ",
            "added: ",
            " (descend)",
            "x",
            "王",
            "\n",
            "\" under ",
            "; owner: ");
    List<String> actions =
        List.of("role.users", "resource.create", "resource.move", "resource.grants", "x");
    Random random = new Random(9);
    for (int round = 0; round < 5000; round++) {
      String detail =
          random
              .ints(random.nextInt(25), 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining());
      String action = actions.get(round % actions.size());
      assertEquals(detail, DetailIds.named(detail, DetailIds.in(action, detail), NamedId::id));
    }
  }
}
