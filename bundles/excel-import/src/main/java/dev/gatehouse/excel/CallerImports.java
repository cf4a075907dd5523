package dev.gatehouse.excel;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.imports.ImportOptions;
import dev.gatehouse.api.imports.ImportReport;
import dev.gatehouse.api.imports.ImportService;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.host.Caller;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.osgi.annotation.versioning.ProviderType;

/** {@link ImportService} on behalf of a caller, who can hand out no more than they hold. */
@ProviderType
public interface CallerImports {
  /** The size of the largest file that is read. */
  long maxBytes();

  /** See {@link ImportService#importFile}. */
  ImportReport importFile(Caller caller, Path file, ImportOptions options, Progress progress);

  /** The columns of each sheet that has any, as an import with these options would read them. */
  List<SheetPreview> preview(Path file, ImportOptions options);

  /**
   * See {@link ImportService#writeMarked}.
   *
   * @param wording puts each problem's message into the reader's language
   */
  Download marked(Caller caller, Path file, ImportOptions options, UnaryOperator<String> wording);

  /** See {@link ImportService#writePlan}. */
  Download plan(Caller caller, Path file, ImportOptions options);

  /** See {@link ImportService#writeExport}. */
  Download export(Caller caller, WorkbookLanguage language);

  /** An .xlsx of these tables, in which every cell is text. */
  Download workbook(List<TextSheet> sheets, Progress progress);

  /** See {@link ImportService#writeTemplate}. */
  Download template(WorkbookLanguage language);
}
