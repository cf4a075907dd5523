package dev.gatehouse.excel.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.imports.ImportOptions;
import dev.gatehouse.api.imports.ImportReport;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.CallerImports;
import dev.gatehouse.excel.Download;
import dev.gatehouse.excel.SheetPreview;
import dev.gatehouse.excel.TextSheet;
import dev.gatehouse.excel.internal.grid.FileLimits;
import dev.gatehouse.excel.internal.grid.ImportSettings;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SpreadsheetFile;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import dev.gatehouse.excel.internal.table.CellProblem;
import dev.gatehouse.excel.internal.table.SheetPreviewer;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import dev.gatehouse.excel.internal.write.Export;
import dev.gatehouse.excel.internal.write.MarkedWorkbook;
import dev.gatehouse.excel.internal.write.ReportSheets;
import dev.gatehouse.excel.internal.write.Template;
import dev.gatehouse.excel.internal.write.TextWorkbook;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.users.plan.AccessLosses;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.PlanRequest;
import dev.gatehouse.users.plan.Planner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reads, plans and reports. No class of POI loads before the first workbook is asked for. */
@Component
public final class Importer implements CallerImports {
  private final Planner planner;
  private final Store store;
  private final FunctionGuard guard;
  private final AuditLog audit;
  private final Path scratch;
  private final FileLimits limits;
  private final AccessLosses.Limit unasked;
  private final WorkbookLock turns = new WorkbookLock();

  @Activate
  public Importer(
      @Reference Planner planner,
      @Reference Store store,
      @Reference FunctionGuard guard,
      @Reference AuditLog audit,
      @Reference Host host) {
    this.planner = planner;
    this.store = store;
    this.guard = guard;
    this.audit = audit;
    scratch = host.scratch();
    limits = FileLimits.from(host.settings());
    unasked =
        new AccessLosses.Limit(
            host.settings().get(ImportSettings.DISABLE_LIMIT_PERCENT),
            host.settings().get(ImportSettings.DISABLE_ALLOWANCE));
  }

  @Override
  public long maxBytes() {
    return limits.bytes();
  }

  @Override
  public ImportReport importFile(
      Caller caller, Path file, ImportOptions options, Progress progress) {
    return turns.take(progress, () -> run(caller, file, options, progress).report(options));
  }

  @Override
  public List<SheetPreview> preview(Path file, ImportOptions options) {
    return turns.take(
        Progress.NONE,
        () -> {
          try {
            return SheetPreviewer.of(
                source(file, options), new ReadBudget(limits, Progress.NONE), options.mapping());
          } catch (UnreadableFile e) {
            throw PlannedImport.rejection(e);
          }
        });
  }

  @Override
  public Download marked(
      Caller caller, Path file, ImportOptions options, UnaryOperator<String> wording) {
    return turns.take(
        Progress.NONE,
        () -> {
          MarkedWorkbook workbook = mark(caller, file, options, wording);
          try {
            return new DownloadWriter(scratch).of(workbook::write);
          } catch (UnreadableFile e) {
            throw PlannedImport.rejection(e);
          }
        });
  }

  /** Keeps the notes alone, so that the entries and the plan leave the heap before writing. */
  private MarkedWorkbook mark(
      Caller caller, Path file, ImportOptions options, UnaryOperator<String> wording)
      throws IOException {
    PlannedImport outcome = run(caller, file, options.withDryRun(true), Progress.NONE);
    return new MarkedWorkbook(
        source(file, options),
        outcome.tableName(),
        limits,
        outcome.errors().stream().map(error -> error.reworded(wording)).toList(),
        outcome.warnings().stream().map(warning -> warning.reworded(wording)).toList());
  }

  @Override
  public Download plan(Caller caller, Path file, ImportOptions options) {
    return turns.take(
        Progress.NONE,
        () -> {
          PlannedImport outcome = run(caller, file, options.withDryRun(true), Progress.NONE);
          outcome.requireSound(options.limit());
          return new DownloadWriter(scratch)
              .xlsx(
                  out ->
                      ReportSheets.writePlan(
                          outcome.newFunctionIds(),
                          outcome.plan().changes(),
                          outcome.warnings(),
                          out));
        });
  }

  @Override
  public Download export(Caller caller, WorkbookLanguage language) {
    return turns.take(
        Progress.NONE,
        () -> {
          caller.confirm();
          Directory directory = store.snapshot().directory();
          audit.record(
              caller,
              "directory.export",
              "directory",
              "%d users, %d groups, %d roles"
                  .formatted(
                      directory.accounts().size(),
                      directory.groups().size(),
                      directory.roles().size()));
          return new DownloadWriter(scratch).xlsx(new Export(directory, language)::write);
        });
  }

  @Override
  public Download workbook(List<TextSheet> sheets, Progress progress) {
    return turns.take(
        progress,
        () -> new DownloadWriter(scratch).xlsx(new TextWorkbook(sheets, progress)::write));
  }

  @Override
  public Download template(WorkbookLanguage language) {
    return WorkbookLock.inOwnLoader(
        () -> new DownloadWriter(scratch).xlsx(out -> Template.write(language, out)));
  }

  private PlannedImport run(Caller caller, Path file, ImportOptions options, Progress progress)
      throws IOException {
    caller.confirm();
    ReadBudget budget =
        new ReadBudget(limits, progress).beside(store.snapshot().directory().accounts().size());
    WorkbookContents contents;
    try {
      contents = WorkbookContents.read(source(file, options), budget, options.mapping());
    } catch (UnreadableFile e) {
      throw PlannedImport.rejection(e);
    }
    contents.resolve(store.snapshot().directory(), options.createGroups());
    checkComplete(contents, options.disableMissingIn());
    FunctionSheetRules functions =
        new FunctionSheetRules(contents, store.snapshot().directory(), guard.isAdmin(caller));
    PlanRequest request =
        new PlanRequest(
            functions.functions().isEmpty() ? caller : caller.requiring(() -> requireAdmin(caller)),
            options.label(),
            contents.entries(),
            null,
            functions.functions(),
            options.disableMissingIn());
    if (!contents.errors().isEmpty() || !functions.errors().isEmpty()) {
      return PlannedImport.of(contents, functions, planner.check(request, progress), null);
    }
    OwnAttributesGuard own = new OwnAttributesGuard(caller, guard);
    Plan plan =
        options.dryRun()
            ? planner.plan(request, progress)
            : planner.apply(
                request,
                last ->
                    !own.forbid(last)
                        && contents.shortRows().errorsIn(last.changes()).isEmpty()
                        && ImportApproval.neededFor(last, options, unasked) == null,
                progress);
    own.check(plan, contents);
    contents.shortRows().errorsIn(plan.changes()).forEach(contents::fail);
    return PlannedImport.of(
        contents, functions, plan, ImportApproval.neededFor(plan, options, unasked));
  }

  /** As for a sync, a source without users is taken for a fault. */
  private void checkComplete(WorkbookContents contents, @Nullable String groupId) {
    if (groupId == null) {
      return;
    }
    if (store.snapshot().directory().group(groupId) == null) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "within",
          "There is no group with the id '" + groupId + "' to disable missing users in");
    }
    if (contents.errors().isEmpty()
        && contents.entries().stream().noneMatch(UserEntry.class::isInstance)) {
      contents.fail(
          CellProblem.onFile(
              "NO_USERS", "The file lists no users, so it cannot say who is missing."));
    }
  }

  private void requireAdmin(Caller caller) {
    if (!guard.isAdmin(caller)) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN, "Only an administrator may import a new function");
    }
  }

  private SpreadsheetFile source(Path file, ImportOptions options) {
    return new SpreadsheetFile(
        file, options.encoding(), scratch, WorkbookContents.headerScore(options.mapping()));
  }
}
