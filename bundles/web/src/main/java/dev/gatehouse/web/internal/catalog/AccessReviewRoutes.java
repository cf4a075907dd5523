package dev.gatehouse.web.internal.catalog;

import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.catalog.AccessReview;
import dev.gatehouse.catalog.AccessReview.About;
import dev.gatehouse.catalog.AccessReview.Question;
import dev.gatehouse.catalog.AccessReviews;
import dev.gatehouse.excel.CallerImports;
import dev.gatehouse.excel.Download;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.text.Translator;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.JobFile;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Version;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Who has access to a resource, and what a user can reach. Users need the function also to ask
 * about themselves, since the answer names folders that are hidden from them.
 */
@Component
public final class AccessReviewRoutes implements Routes {
  private static final Access ASK = Access.function(BuiltInFunction.CHECKS_ASK);

  record AccessEntry(
      String userId,
      String userName,
      @Nullable String userAlias,
      String resourceId,
      String resourceName,
      String resourceType,
      String resourcePath,
      Basis basis,
      String decidedBy,
      String reason) {
    /** Asking about a user tells their login name, but nothing else of the directory. */
    static AccessEntry of(AccessReview.Entry entry, About about) {
      return new AccessEntry(
          entry.user().id(),
          entry.user().name(),
          about == About.RESOURCE ? entry.user().alias() : null,
          entry.resource().id(),
          entry.resource().name(),
          entry.resource().type(),
          entry.resource().path(),
          entry.explanation().basis(),
          entry.explanation().decidedBy(),
          entry.explanation().reason());
    }
  }

  private final AccessReviews reviews;
  private final Translator translator;
  private final FunctionGuard functions;
  private final CallerImports workbooks;
  private final AuditLog audit;
  private final String release;
  private final String node;

  @Activate
  public AccessReviewRoutes(
      @Reference AccessReviews reviews,
      @Reference FunctionGuard functions,
      @Reference CallerImports workbooks,
      @Reference AuditLog audit,
      @Reference Host host,
      @Reference Translator translator,
      BundleContext context) {
    this.reviews = reviews;
    this.translator = translator;
    this.functions = functions;
    this.workbooks = workbooks;
    this.audit = audit;
    Version version = context.getBundle().getVersion();
    release = version.getMajor() + "." + version.getMinor() + "." + version.getMicro();
    node = host.nodeId();
  }

  @Override
  public List<Route> routes() {
    return List.of(
        list(
            "/resources/{id}/access",
            "listResourceAccess",
            About.RESOURCE,
            "Lists who holds a permission on the resource by the strategy in force, by login name"
                + " and with reasons. Also needs gatehouse.directory.read."),
        list(
            "/users/{id}/access",
            "listUserAccess",
            About.USER,
            "Lists what the user holds a permission on by the strategy in force, by path and with"
                + " reasons."),
        workbook(
            "/resources/{id}/access/workbook",
            "exportResourceAccess",
            About.RESOURCE,
            "Returns who holds a permission on the resource, as a workbook. Also needs"
                + " gatehouse.directory.read."),
        workbook(
            "/users/{id}/access/workbook",
            "exportUserAccess",
            About.USER,
            "Returns what the user holds a permission on, as a workbook."));
  }

  private static Route.Builder review(String path, String name, String summary) {
    return Route.get(path, name, ASK)
        .summary(summary)
        .query("permission", "REFERENCE, READ (the default), WRITE or GRANT.")
        .async();
  }

  private Route list(String path, String name, About about, String summary) {
    return review(path, name, summary)
        .paged()
        .returnsPage(AccessEntry.class)
        .handle(call -> page(call, about));
  }

  private Route workbook(String path, String name, About about, String summary) {
    return review(path, name, summary)
        .query("language", "Of the workbook: zh (the default) or en.")
        .returnsFile(Download.XLSX_TYPE)
        .handle(call -> export(call, about));
  }

  private Object page(Call call, About about) {
    Question question = admit(call, about);
    PageRequest page = call.page();
    return call.longWork(
        "access-review",
        progress ->
            reviews.page(question, page, progress).map(entry -> AccessEntry.of(entry, about)));
  }

  private Object export(Call call, About about) {
    Question question = admit(call, about);
    Caller caller = call.caller();
    WorkbookLanguage language =
        Objects.requireNonNullElse(
            call.choice("language", WorkbookLanguage.class), WorkbookLanguage.ZH);
    return JobFile.longWork(
        call,
        "access-workbook",
        "access-review",
        progress -> {
          AccessReview review = reviews.review(question, progress);
          audit.record(
              caller,
              about == About.USER ? "user.access-export" : "resource.access-export",
              question.id(),
              "%s, %s, %d rows, decided by %s"
                  .formatted(
                      review.subject(),
                      question.permission(),
                      review.entries().size(),
                      review.decidedBy()));
          AccessReviewSheets sheets = new AccessReviewSheets(review, language, translator);
          return workbooks.workbook(sheets.sheets(caller.name(), release, node), progress);
        });
  }

  private Question admit(Call call, About about) {
    if (about == About.RESOURCE) {
      // The answer lists users, which asking about them does not allow.
      functions.require(call.caller(), DirectoryOperation.READ);
    }
    return new Question(
        about,
        call.path("id"),
        Objects.requireNonNullElse(call.choice("permission", Permission.class), Permission.READ));
  }
}
