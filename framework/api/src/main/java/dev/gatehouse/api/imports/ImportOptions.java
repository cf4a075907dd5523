package dev.gatehouse.api.imports;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How to import one file.
 *
 * @param label names the file in the audit log
 * @param dryRun whether to report only, and change nothing
 * @param encoding the encoding of a CSV or TSV file, or null to detect it
 * @param limit the most changes, and the most warnings, that the report lists
 * @param mapping what the columns of a list of people mean, or null to recognise them
 * @param createGroups whether to create the groups that users name and the directory lacks
 * @param disableMissingIn the id of a group whose users, and those of its subgroups, are disabled
 *     if the file does not list them; null disables nobody
 * @param approval the {@link ImportReport#approval()} of the losses of access that may go ahead
 */
public record ImportOptions(
    String label,
    boolean dryRun,
    @Nullable Charset encoding,
    int limit,
    @Nullable ImportMapping mapping,
    boolean createGroups,
    @Nullable String disableMissingIn,
    @Nullable String approval) {
  public static final int DEFAULT_LIMIT = 1000;

  /** A report lists this many errors even when its limit is lower. */
  public static final int ERRORS_LISTED = 10_000;

  public ImportOptions {
    if (limit < 0) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "limit", "limit must not be negative, but is " + limit);
    }
  }

  /** Without a mapping; creates no group and disables nobody unasked. */
  public ImportOptions(String label, boolean dryRun, @Nullable Charset encoding, int limit) {
    this(label, dryRun, encoding, limit, null, false, null, null);
  }

  /** Applies the file, detects its encoding and lists up to {@value #DEFAULT_LIMIT} changes. */
  public static ImportOptions of(String label) {
    return new ImportOptions(label, false, null, DEFAULT_LIMIT);
  }

  public ImportOptions withDryRun(boolean dryRun) {
    return new ImportOptions(
        label, dryRun, encoding, limit, mapping, createGroups, disableMissingIn, approval);
  }

  public ImportOptions withEncoding(@Nullable Charset encoding) {
    return new ImportOptions(
        label, dryRun, encoding, limit, mapping, createGroups, disableMissingIn, approval);
  }

  public ImportOptions withLimit(int limit) {
    return new ImportOptions(
        label, dryRun, encoding, limit, mapping, createGroups, disableMissingIn, approval);
  }

  public ImportOptions withMapping(@Nullable ImportMapping mapping) {
    return new ImportOptions(
        label, dryRun, encoding, limit, mapping, createGroups, disableMissingIn, approval);
  }

  public ImportOptions withCreateGroups(boolean createGroups) {
    return new ImportOptions(
        label, dryRun, encoding, limit, mapping, createGroups, disableMissingIn, approval);
  }

  public ImportOptions withDisableMissingIn(@Nullable String disableMissingIn) {
    return new ImportOptions(
        label, dryRun, encoding, limit, mapping, createGroups, disableMissingIn, approval);
  }

  public ImportOptions withApproval(@Nullable String approval) {
    return new ImportOptions(
        label, dryRun, encoding, limit, mapping, createGroups, disableMissingIn, approval);
  }
}
