package dev.gatehouse.users.internal.directory;

import dev.gatehouse.host.Caller;
import dev.gatehouse.store.ResourceRights;
import java.util.function.Consumer;

/** Every rule that a change to the directory must pass. */
public final class DirectoryRules {
  private final ResourceRights rights;

  public DirectoryRules(ResourceRights rights) {
    this.rights = rights;
  }

  /**
   * Reports each violation, those that best explain a refusal first. The work is linear in the
   * draft.
   */
  public void check(DirectoryDraft draft, Caller caller, Consumer<Violation> report) {
    check(draft, caller, false, report);
  }

  /** As {@link #check}, for a draft in which a source changes only its own users. */
  void checkBySource(DirectoryDraft draft, Caller caller, Consumer<Violation> report) {
    check(draft, caller, true, report);
  }

  private void check(
      DirectoryDraft draft, Caller caller, boolean bySource, Consumer<Violation> report) {
    CallerRights holder = CallerRights.of(draft.snapshot(), caller, rights);
    GroupInheritance after = draft.lineages();
    FieldRules.check(draft, report);
    if (holder != null) {
      new EscalationRules(draft, holder, after, bySource, report).check();
    }
    new BuiltInRules(draft, after, report).check();
    IntegrityRules.check(draft, after, report);
  }
}
