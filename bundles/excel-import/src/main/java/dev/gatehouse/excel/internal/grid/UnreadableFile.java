package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.api.imports.ImportProblem;
import org.jspecify.annotations.Nullable;

/** A fault that ends the read of a whole file. */
public final class UnreadableFile extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient ImportProblem problem;

  public UnreadableFile(String code, String message) {
    this(code, null, message);
  }

  UnreadableFile(String code, @Nullable Integer row, String message) {
    super(message);
    problem = new ImportProblem(code, null, row, null, null, message);
  }

  static UnreadableFile otherKind(String kind) {
    return new UnreadableFile(
        "UNSUPPORTED_FORMAT",
        "The file is " + kind + ", whatever its name says. Save the data as .xlsx, .xls or CSV.");
  }

  static UnreadableFile damaged(String cause) {
    return new UnreadableFile(
        "DAMAGED_FILE",
        "The workbook is damaged: " + cause + ". Copy it again, or open it and save it anew.");
  }

  static UnreadableFile encrypted() {
    return new UnreadableFile(
        "ENCRYPTED", "The workbook is encrypted with a password. Save a copy without one.");
  }

  boolean isDamage() {
    return problem.code().equals("DAMAGED_FILE");
  }

  public ImportProblem problem() {
    return problem;
  }
}
