package dev.gatehouse.web.internal.imports;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.api.imports.ImportOptions;
import dev.gatehouse.api.imports.ImportRejectedException;
import dev.gatehouse.api.imports.ImportReport;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.excel.CallerImports;
import dev.gatehouse.excel.Download;
import dev.gatehouse.excel.SavedMappings;
import dev.gatehouse.excel.SheetPreview;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.text.Translator;
import dev.gatehouse.web.internal.route.AcceptLanguage;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.DetailedRefusal;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Import, its marked workbook and whole plan, the template and the export. */
@Component
public final class ImportRoutes implements Routes {
  /** A finished job keeps its report in the heap. */
  private static final int MAX_LIMIT = 10_000;

  private static final int MAX_LABEL = 255;
  private static final Access IMPORT = Access.function(BuiltInFunction.DIRECTORY_IMPORT);
  private static final String LANGUAGE = "Of the sheet names and headers: zh (the default) or en.";

  /** The sheets of a file that have any cells. */
  public record FilePreview(List<SheetPreview> sheets) {}

  private final CallerImports imports;
  private final SavedMappings mappings;
  private final Translator translator;

  @Activate
  public ImportRoutes(
      @Reference CallerImports imports,
      @Reference SavedMappings mappings,
      @Reference Translator translator) {
    this.translator = translator;
    this.mappings = mappings;
    this.imports = imports;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        planning("/imports", "importFile")
            .summary(
                "Imports an .xlsx, .xls, CSV or TSV file, all or nothing. A file with errors gets"
                    + " 422, and the problem then has the members of the report.")
            .query("dryRun", "true to report what would change, and change nothing.")
            .query("label", "Names the file in the audit log.")
            .query(
                "limit",
                "The most changes, and warnings, to list: 1000 by default, and never above 10000."
                    + " Up to 10000 errors are always listed. The counts are complete.")
            .query("approval", "The report's code, to go ahead though many users lose access.")
            .async()
            .returns(ImportReport.class)
            .handle(this::importFile),
        planning("/imports/marked", "markImport")
            .summary(
                "Returns the file with all errors and warnings marked and listed. Changes nothing."
                    + " A small .xls comes back as an .xls.")
            .returnsFile(Download.XLSX_TYPE)
            .handle(
                call -> {
                  ImportOptions options = options(call);
                  UnaryOperator<String> wording =
                      AcceptLanguage.prefersChinese(call.header("Accept-Language"))
                          ? translator::chinese
                          : UnaryOperator.identity();
                  return reply(
                      "marked",
                      () -> imports.marked(call.caller(), call.upload(), options, wording));
                }),
        planning("/imports/plan", "planImport")
            .summary("Returns a workbook of every change the file would make. Changes nothing.")
            .returnsFile(Download.XLSX_TYPE)
            .handle(
                call -> {
                  ImportOptions options = options(call);
                  return reply("plan", () -> imports.plan(call.caller(), call.upload(), options));
                }),
        takingFile("/imports/columns", "previewImport")
            .summary(
                "Returns each sheet's columns, what they are read as, and sample values. Changes nothing.")
            .returns(FilePreview.class)
            .handle(
                call -> {
                  ImportOptions options = options(call);
                  return new FilePreview(explained(() -> imports.preview(call.upload(), options)));
                }),
        Route.get("/imports/template", "getImportTemplate", IMPORT)
            .summary("Returns an empty workbook to fill in.")
            .query("language", LANGUAGE)
            .returnsFile(Download.XLSX_TYPE)
            .handle(call -> reply("template", () -> imports.template(language(call)))),
        Route.get("/export", "exportDirectory", Access.function(BuiltInFunction.DIRECTORY_EXPORT))
            .summary("Returns the directory, without passwords, as a workbook that imports again.")
            .query("language", LANGUAGE)
            .returnsFile(Download.XLSX_TYPE)
            .handle(
                call -> reply("directory", () -> imports.export(call.caller(), language(call)))));
  }

  private Route.Builder takingFile(String path, String name) {
    return Route.post(path, name, IMPORT)
        .upload(imports.maxBytes())
        .query("encoding", "Of a CSV or TSV file, such as windows-1252. Detected if absent.")
        .query(
            "mapping",
            "What the columns of a list of people mean: a saved mapping's name, or a mapping as JSON.");
  }

  private Route.Builder planning(String path, String name) {
    return takingFile(path, name)
        .query("createGroups", "true to create the groups that users name and the directory lacks.")
        .query("disableMissing", "true to disable the users whom the file does not list.")
        .query(
            "within",
            "With disableMissing: only the users of the group with this id, and of its subgroups.");
  }

  private Object importFile(Call call) {
    ImportOptions options = options(call);
    Caller caller = call.caller();
    Path file = call.upload();
    return call.longWork(
        "import", progress -> explained(() -> imports.importFile(caller, file, options, progress)));
  }

  private static Reply reply(String name, Supplier<Download> work) {
    Download download = explained(work);
    return Reply.download(
        name + "." + download.extension(), download.mediaType(), download::writeTo);
  }

  private static <T> T explained(Supplier<T> work) {
    try {
      return work.get();
    } catch (ImportRejectedException e) {
      throw new DetailedRefusal(e.code(), String.valueOf(e.getMessage()), e.report());
    }
  }

  /** A route has refused the parameters that it does not take before this reads them. */
  private ImportOptions options(Call call) {
    return new ImportOptions(
        label(call),
        call.flag("dryRun"),
        encoding(call),
        limit(call),
        mapping(call),
        call.flag("createGroups"),
        disableMissingIn(call),
        call.query("approval"));
  }

  private @Nullable ImportMapping mapping(Call call) {
    String text = call.query("mapping");
    if (text == null) {
      return null;
    }
    return text.strip().startsWith("{") ? MappingRoutes.parse(text) : mappings.get(text);
  }

  private static @Nullable String disableMissingIn(Call call) {
    String within = call.query("within");
    if (call.flag("disableMissing")) {
      return Objects.requireNonNullElse(within, Group.ROOT);
    }
    if (within != null) {
      throw GatehouseException.forField(ErrorCode.INVALID, "within", "within needs disableMissing");
    }
    return null;
  }

  private static WorkbookLanguage language(Call call) {
    return Objects.requireNonNullElse(
        call.choice("language", WorkbookLanguage.class), WorkbookLanguage.ZH);
  }

  private static String label(Call call) {
    String label = Objects.requireNonNullElse(call.query("label"), "upload");
    if (label.length() > MAX_LABEL) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG, "label", "label must have at most " + MAX_LABEL + " characters");
    }
    return label;
  }

  private static @Nullable Charset encoding(Call call) {
    String name = call.query("encoding");
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "encoding",
          "encoding must name a character set, such as UTF-8, GB18030 or windows-1252");
    }
  }

  private static int limit(Call call) {
    String text = call.query("limit");
    if (text == null) {
      return ImportOptions.DEFAULT_LIMIT;
    }
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > MAX_LIMIT) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "limit", "limit must be from 0 to " + MAX_LIMIT);
    }
    return Integer.parseInt(text);
  }
}
