package dev.gatehouse.excel.internal;

import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.excel.internal.table.CellProblem;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import dev.gatehouse.excel.internal.table.WorkbookTable;
import dev.gatehouse.store.Directory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the functions sheet. It creates what is missing, and leaves stored functions alone. */
final class FunctionSheetRules {
  private static final int MAX_LENGTH = 255;
  private static final Pattern UNUSABLE_ID =
      Pattern.compile("(?s)gatehouse\\..*|\\.\\.?|.*[;；\\p{Cc}].*");

  private final WorkbookContents contents;
  private final Directory directory;
  private final Map<String, WorkbookContents.FunctionRow> byId = new LinkedHashMap<>();
  private final List<CellProblem> errors = new ArrayList<>();
  private final List<FunctionNode> functions = new ArrayList<>();

  FunctionSheetRules(WorkbookContents contents, Directory directory, boolean mayCreate) {
    this.contents = contents;
    this.directory = directory;
    for (WorkbookContents.FunctionRow row : contents.functions()) {
      String id = row.function().id();
      WorkbookContents.FunctionRow earlier = byId.get(id);
      if (id.isEmpty()) {
        error("MISSING", row, "id", "The id is missing.");
      } else if (earlier != null) {
        error("DUPLICATE_ID", row, "id", "Row " + earlier.row() + " has the same id.");
      } else if (directory.function(id) == null) {
        byId.put(id, row);
      }
    }
    Set<String> rooted = new HashSet<>();
    for (WorkbookContents.FunctionRow row : byId.values()) {
      int before = errors.size();
      if (!mayCreate) {
        error("ESCALATION", row, "id", "Only an administrator may import a new function.");
      }
      checkValues(row);
      checkParent(row, rooted);
      FunctionNode node = row.function();
      // A stand-in keeps the roles that name a faulty function from being blamed as well.
      if (errors.size() == before) {
        functions.add(node);
      } else if (mayCreate
          && node.id().length() <= MAX_LENGTH
          && !UNUSABLE_ID.matcher(node.id()).matches()) {
        functions.add(new FunctionNode(node.id(), null, node.id(), null, null, null, false));
      }
    }
  }

  List<FunctionNode> functions() {
    return functions;
  }

  List<CellProblem> errors() {
    return errors;
  }

  private void checkValues(WorkbookContents.FunctionRow row) {
    FunctionNode node = row.function();
    if (node.name().isEmpty()) {
      error("MISSING", row, "name", "The name is missing.");
    }
    if (UNUSABLE_ID.matcher(node.id()).matches()) {
      error(
          "INVALID",
          row,
          "id",
          "The id must not hold a semicolon or a control character, or start with \"gatehouse.\".");
    }
    checkLength(row, "id", node.id());
    checkLength(row, "name", node.name());
    checkLength(row, "alias", node.alias());
    checkLength(row, "description", node.description());
    checkLength(row, "systemId", node.systemId());
  }

  private void checkLength(WorkbookContents.FunctionRow row, String field, @Nullable String value) {
    if (value != null && value.length() > MAX_LENGTH) {
      error("TOO_LONG", row, field, "The value is longer than " + MAX_LENGTH + " characters.");
    }
  }

  /** Each function is walked over once, so that a long chain takes linear time. */
  private void checkParent(WorkbookContents.FunctionRow row, Set<String> walked) {
    String parentId = row.function().parentId();
    if (parentId != null && !byId.containsKey(parentId) && directory.function(parentId) == null) {
      error("UNKNOWN_FUNCTION", row, "parentId", "The parent is neither stored nor in this file.");
    }
    Set<String> path = new HashSet<>();
    WorkbookContents.FunctionRow at = row;
    while (at != null && walked.add(at.function().id())) {
      path.add(at.function().id());
      at = byId.get(at.function().parentId());
    }
    if (at != null && path.contains(at.function().id())) {
      error("CYCLE", row, "parentId", "The function's parents form a cycle.");
    }
  }

  private void error(String code, WorkbookContents.FunctionRow row, String field, String message) {
    errors.add(contents.note(code, WorkbookTable.FUNCTIONS, row.row(), field, message));
  }
}
