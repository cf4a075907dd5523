package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.users.internal.directory.DirectoryDraft;
import dev.gatehouse.users.internal.directory.DirectoryRules;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import dev.gatehouse.users.internal.directory.EntryMerge;
import dev.gatehouse.users.internal.directory.FieldRules;
import dev.gatehouse.users.internal.directory.GroupInheritance;
import dev.gatehouse.users.internal.directory.Violation;
import dev.gatehouse.users.plan.Ownership;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.PlanRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a request against one snapshot: its draft, and the plan that describes it. */
final class PlanningPass {
  private static final int ROWS_PER_REPORT = 1000;

  private final PlanRequest request;
  private final DirectoryDraft draft;
  private final PlanRemarks remarks = new PlanRemarks();
  private final @Nullable SyncRules sync;
  private final List<PlanRow> rows;

  PlanningPass(PlanRequest request, Snapshot snapshot, SyncRules.@Nullable Memory memory) {
    this.request = request;
    this.draft = new DirectoryDraft(snapshot);

    Ownership ownership = request.ownership();
    this.sync =
        ownership == null || memory == null
            ? null
            : new SyncRules(ownership, memory, draft, request.entries(), remarks);
    this.rows = sync == null ? PlanRows.of(request.entries(), remarks) : sync.rows();
  }

  DirectoryDraft draft() {
    return draft;
  }

  List<PlanRow> rows() {
    return rows;
  }

  /** Fills the draft and checks it. Call it once. */
  Plan plan(
      DirectoryRules rules, EntryPasswords passwords, EntryPasswords.Use use, Progress progress) {
    draft.createFunctions(
        request.functions().stream()
            .filter(function -> draft.base().function(function.id()) == null)
            .map(EntryMerge::custom)
            .toList());
    for (int i = 0; i < rows.size(); i++) {
      if (i % ROWS_PER_REPORT == 0) {
        progress.report("planning", i, rows.size());
      }
      PlanRow row = rows.get(i);
      String id = row.id();
      if (row.entry() instanceof UserEntry user) {
        Account stored = draft.users().get(id);
        String password =
            passwords.valueFor(user, stored == null ? null : stored.password(), use, remarks);
        draft.users().put(id, merged(id, stored, user, password));
      } else if (row.entry() instanceof GroupEntry group) {
        draft.groups().put(id, EntryMerge.group(id, draft.groups().get(id), group));
      } else if (row.entry() instanceof RoleEntry role) {
        putRole(id, role);
      }
    }
    if (sync != null) {
      sync.settleVanished();
    }
    String complete = request.completeFor();
    UnlistedUsers absent =
        complete == null
            ? UnlistedUsers.NONE
            : UnlistedUsers.of(complete, rows, draft.base(), request.caller());
    absent.userIds().forEach(id -> VanishedEntries.disable(draft, id));
    List<Violation> violations = new ArrayList<>();
    rules.check(draft, request.caller(), violations::add);
    remarks.blame(violations, rows);
    warnOfLogins();
    progress.report("planning", rows.size(), rows.size());
    PlannedChanges changes =
        new PlannedChanges(draft, sync == null ? absent.userIds() : sync.vanishedUserIds());
    List<User> answeredFor = sync == null ? absent.enabledUsers() : sync.ownedEnabledUsers();
    return new Plan(
        false,
        changes.counts(rows),
        changes,
        remarks.errors(),
        remarks.warnings(),
        answeredFor.size(),
        sync == null && complete == null ? List.of() : losingAccess(),
        WithdrawalFinder.of(draft, answeredFor, sync == null ? Set.of() : sync.managedGroupIds()));
  }

  /** One person's free text must not stop a run that also takes leavers' access away. */
  private Account merged(
      String id, @Nullable Account stored, UserEntry user, @Nullable String password) {
    String problem;
    try {
      Account account = EntryMerge.user(id, stored, user, password);
      String extended = account.user().extended();
      if (sync == null
          || user.attributes() == null
          || extended == null
          || extended.length() <= FieldRules.MAX_EXTENDED_LENGTH) {
        return account;
      }
      problem = "the attributes take more than " + FieldRules.MAX_EXTENDED_LENGTH + " characters";
    } catch (GatehouseException e) {
      problem = String.valueOf(e.getMessage());
    }
    remarks.warn("ATTRIBUTES_NOT_STORED", user, "attributes", problem);
    return EntryMerge.user(id, stored, user.withAttributes(null), password);
  }

  private void putRole(String id, RoleEntry entry) {
    Role stored = draft.roles().get(id);
    Role role = EntryMerge.role(id, stored, entry);
    if (stored != null && id.equals(Role.ADMINS)) {
      // A file from another host, or from before a function was added, must still import.

      role =
          LinkOrder.withFunctions(
              role,
              Stream.concat(stored.functionIds().stream(), role.functionIds().stream()).toList());
    }
    draft.roles().put(id, role);
  }

  private void warnOfLogins() {
    GroupInheritance lineages = draft.lineages();
    for (PlanRow row : rows) {
      Account account = row.entry() instanceof UserEntry ? draft.users().get(row.id()) : null;
      if (account == null) {
        continue;
      }
      // A source disables on purpose, and its people usually log in through a pack.
      if (!account.user().enabled()) {
        if (sync == null) {
          cannotLogIn(row, "enabled", "the user is disabled and cannot log in");
        }
      } else if (!lineages.hasAnyRole(account.user())) {
        cannotLogIn(
            row,
            "roleIds",
            "the user has no role, of their own or through a group, and cannot log in");
      } else if (sync == null
          && account.password() == null
          && draft.base().origin(EntryKind.USER, row.id()) == null) {
        cannotLogIn(
            row,
            "password",
            "the user has no password and cannot log in, unless a pack authenticates them");
      }
    }
  }

  private void cannotLogIn(PlanRow row, String field, String message) {
    remarks.warn("CANNOT_LOG_IN", row.entry(), field, message);
  }

  private List<String> losingAccess() {
    return draft.users().edits().stream()
        .filter(edit -> isEnabled(edit.before()) && !isEnabled(edit.after()))
        .map(Edit::id)
        .toList();
  }

  private static boolean isEnabled(@Nullable Account account) {
    return account != null && account.user().enabled();
  }
}
