package dev.gatehouse.users.internal.directory;

import dev.gatehouse.store.Account;
import dev.gatehouse.store.Finding;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.DoctorService;
import dev.gatehouse.users.login.Passwords;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Adds to the store's findings those that need to understand passwords. */
@Component
public final class DirectoryDoctor implements DoctorService {
  private static final int NAMED_USERS = 10;

  private final Store store;
  private final Passwords passwords;

  @Activate
  public DirectoryDoctor(@Reference Store store, @Reference Passwords passwords) {
    this.store = store;
    this.passwords = passwords;
  }

  @Override
  public List<Finding> findings() {
    List<Finding> findings = new ArrayList<>(store.inspect());
    // One finding a cause: a job that gets the format wrong gets it wrong for every row.
    Map<String, List<String>> userIds = new TreeMap<>();
    for (Account account : store.snapshot().directory().accounts()) {
      String stored = account.password();
      String problem = stored == null || stored.isEmpty() ? null : passwords.problem(stored);
      if (problem != null) {
        userIds.computeIfAbsent(problem, key -> new ArrayList<>()).add(account.user().id());
      }
    }
    userIds.forEach(
        (problem, ids) ->
            findings.add(
                new Finding(
                    "UNUSABLE_PASSWORD",
                    "t_user",
                    "No password matches c_userpwd of " + named(ids) + ": " + problem,
                    "Write c_userpwd with a prefix such as {bcrypt}, or set a new password through Gatehouse.")));
    return findings;
  }

  private static String named(List<String> ids) {
    return ids.stream()
        .sorted()
        .limit(NAMED_USERS)
        .map(Violation::quoted)
        .collect(
            Collectors.joining(
                ", ",
                ids.size() == 1 ? "user " : "users ",
                ids.size() > NAMED_USERS ? " and " + (ids.size() - NAMED_USERS) + " more" : ""));
  }
}
