package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.excel.internal.grid.SheetRow;
import dev.gatehouse.excel.internal.table.StaffHeaders.Sign;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a table's header among its first rows. The workbook's own headers come first, so that a
 * file which they explain is read as it always was; the words of a staff list serve for the rest.
 */
final class HeaderFinder {
  /** How many rows that are not blank may stand above the header. */
  static final int MAX_TITLE_ROWS = 100;

  static final String HOW_TO_MAP =
      "in the console, with --map HEADER=FIELD, or with the parameter mapping";

  private final @Nullable WorkbookTable named;
  private final boolean csv;
  private final boolean mapped;
  private final StaffColumns staffColumns;
  private int titleRows;
  private @Nullable SheetRow likeliest;
  private int mostKnown;
  private @Nullable Header withoutId;
  private boolean doubtful;

  /** The table is the one that the sheet's name says, if any. */
  HeaderFinder(@Nullable WorkbookTable named, boolean csv, @Nullable ImportMapping mapping) {
    this.named = named;
    this.csv = csv;
    mapped = mapping != null;
    staffColumns = new StaffColumns(mapping);
  }

  /** How much a row looks like a header. Among rows without a known word, the widest does. */
  static int score(SheetRow row, StaffColumns staffColumns) {
    Header own = Header.ranked(List.of(WorkbookTable.values()), row).get(0);
    int known =
        own.plausible() && own.hasId()
            ? 1000 + own.score()
            : Math.max(own.score(), staffColumns.header(row).slots().size());
    return 1000 * known
        + (known < 1000 && row.number() <= 10 ? Math.min(row.cells().size(), 999) : 0);
  }

  /** The header, if this row is it. */
  @Nullable Header offer(SheetRow row) {
    if (labels(row).isEmpty()) {
      return null;
    }
    Header header = mapped ? byMapping(row) : recognised(row);
    if (header == null) {
      titleRows++;
      consider(row);
    }
    return header;
  }

  /** A header is wider than a title, and stands before the rows that are about as wide. */
  private void consider(SheetRow row) {
    Header staff = staffColumns.header(row);
    int known = staff.plausible() ? staff.slots().size() : 0;
    int before = likeliest == null ? 0 : labels(likeliest).size();
    int width = labels(row).size();
    boolean wider = before < 2 ? width > before : width >= before + Math.max(2, before / 2);
    if (doubtful || known > mostKnown || (known == mostKnown && wider)) {
      likeliest = row;
      mostKnown = known;
    }
  }

  boolean searching() {
    return !doubtful && titleRows <= MAX_TITLE_ROWS;
  }

  private @Nullable Header byMapping(SheetRow row) {
    Header header = staffColumns.header(row);
    return header.hasId() && staffColumns.missingIn(row).isEmpty() ? header : null;
  }

  private @Nullable Header recognised(SheetRow row) {
    List<Header> ranked =
        Header.ranked(named == null ? List.of(WorkbookTable.values()) : List.of(named), row);
    Header best = ranked.get(0);
    Header staff = staffColumns.header(row);
    boolean usable =
        staff.plausible() && staff.hasId() && (named == null || named == WorkbookTable.USERS);
    boolean people = usable && (named == WorkbookTable.USERS || speaksOfPeople(staff));
    if (!best.plausible() || !best.hasId()) {
      withoutId = withoutId == null && best.plausible() ? best : withoutId;
      return people ? staff : null;
    }
    boolean tie = ranked.size() > 1 && ranked.get(1).score() == best.score();
    if (!tie && best.table() == WorkbookTable.USERS) {
      boolean knowsMore =
          named == null
              && !csv
              && staff.repeated().isEmpty()
              && staff.slots().size() > best.slots().size();
      boolean settles = staff.repeated().size() < best.repeated().size();
      return usable && (knowsMore || settles) ? staff : best;
    }
    if (!tie && !mayBePeople(best)) {
      return best;
    }
    if (people && best.known().allMatch(slot -> staff.slotAt(slot.index()) >= 0)) {
      return staff;
    }
    doubtful = true;
    return null;
  }

  /** A list of departments has phones and addresses too, so those count only beside a name. */
  private static boolean speaksOfPeople(Header staff) {
    boolean hasName = staff.slot("alias") != null || staff.slot("name") != null;
    return staff.slots().stream()
        .map(slot -> StaffHeaders.signOf(slot.label()))
        .anyMatch(sign -> sign == Sign.SURE || (sign == Sign.LIKELY && hasName));
  }

  /** A list of people has columns such as Role ID and Name too, but they do not lead it. */
  private boolean mayBePeople(Header header) {
    int lead =
        header.slots().stream()
            .filter(
                slot ->
                    named != null
                        || header.isOwn(slot)
                        || isStructural(slot)
                        || isCodeOfGroup(header, slot))
            .mapToInt(Header.Slot::index)
            .min()
            .orElse(-1);
    Header.Slot name = header.slot("name");
    boolean bareName = name != null && LabelMatcher.fold(name.label()).equals("name");
    boolean nameLeads = bareName && name != null && name.index() <= lead;
    // A person has functions too: the jobs that they do.
    boolean structured = header.slots().stream().anyMatch(HeaderFinder::isStructural);
    boolean onlyFunctions =
        header.table() == WorkbookTable.ROLES && header.slots().stream().noneMatch(header::isOwn);
    for (Map.Entry<Integer, String> other : header.ignored().entrySet()) {
      Sign sign = StaffHeaders.signOf(other.getValue());
      boolean leads = other.getKey() < lead;
      if (named != null) {
        if (sign == Sign.SURE && leads && bareName) {
          return true;
        }
      } else if (structured && !onlyFunctions
          ? sign == Sign.SURE && leads
          : sign == Sign.SURE || (sign == Sign.LIKELY ? leads || nameLeads : leads && nameLeads)) {
        return true;
      }
    }
    return lead < 0;
  }

  /** A code speaks for groups only if they explain every column. */
  private static boolean isCodeOfGroup(Header header, Header.Slot slot) {
    return slot.column().field().equals("code") && header.ignored().isEmpty();
  }

  /** Columns that no person has. */
  private static boolean isStructural(Header.Slot slot) {
    return List.of("parentId", "functionIds").contains(slot.column().field());
  }

  /** Whether only a guess says that the Name column names groups or roles. */
  boolean isUnsure(Header header) {
    Header.Slot id = header.slot("id");
    Header.Slot name = header.slot("name");
    return named == null
        && header.table() != WorkbookTable.USERS
        && id != null
        && name != null
        && StaffHeaders.isBareName(name.label())
        && header.slots().stream().noneMatch(HeaderFinder::isStructural)
        && (name.index() < id.index()
            || !header.ignored().isEmpty()
            || header.slots().stream().noneMatch(header::isOwn));
  }

  /** A header of ours right under that of a staff list is the one meant for programs. */
  @Nullable Header ownBelow(Header found, SheetRow row) {
    if (mapped || !found.staff()) {
      return null;
    }
    Header own = new Header(WorkbookTable.USERS, row);
    return own.plausible() && own.hasId() && own.repeated().isEmpty() && !sameLabels(found, row)
        ? own
        : null;
  }

  /** Whether the row is the header again, perhaps in another language. */
  boolean repeats(Header header, SheetRow row) {
    return sameLabels(header, row)
        || sameFields(header, new Header(header.table(), row))
        || (header.table() == WorkbookTable.USERS && sameFields(header, staffColumns.header(row)));
  }

  boolean startsTable(SheetRow row) {
    Header own = Header.ranked(List.of(WorkbookTable.values()), row).get(0);
    Header staff = staffColumns.header(row);
    return (own.plausible() && own.hasId()) || (staff.plausible() && staff.hasId());
  }

  private static boolean sameLabels(Header header, SheetRow row) {
    return header.slots().stream()
        .allMatch(
            slot ->
                row.cells().stream()
                    .anyMatch(
                        cell ->
                            cell.column() == slot.index()
                                && CellQuoting.trim(cell.text()).equals(slot.label())));
  }

  private static boolean sameFields(Header one, Header other) {
    return one.slots().stream()
        .allMatch(
            slot -> {
              int at = other.slotAt(slot.index());
              return at >= 0 && other.slots().get(at).column().equals(slot.column());
            });
  }

  /** Whether the sheet's name or the mapping says which table this is. */
  boolean isNamed() {
    return named != null;
  }

  boolean isMapped() {
    return mapped;
  }

  boolean ignores(String label) {
    return staffColumns.ignores(label);
  }

  /** The row that looks most like a header, of those that are none; null if all were blank. */
  @Nullable SheetRow likeliest() {
    return likeliest;
  }

  /** A header of ours that lacks only its id. */
  @Nullable Header withoutId() {
    return doubtful ? null : withoutId;
  }

  Header asStaff(SheetRow row) {
    return staffColumns.header(row);
  }

  /** Why there is no header: what was found, and the way on. */
  String refusal() {
    if (likeliest == null) {
      return "It is empty.";
    }
    String found =
        "Row " + likeliest.number() + " has the headers " + LabelMatcher.quoted(labels(likeliest));
    List<String> missing = staffColumns.missingIn(likeliest);
    if (!missing.isEmpty()) {
      return found
          + ", but the mapping also names "
          + LabelMatcher.quoted(missing)
          + ". Change the mapping, or the file.";
    }
    if (mapped) {
      return found + ", and none of them is the id. Map the column that tells people apart to id.";
    }
    String map = "map its columns " + HOW_TO_MAP + ".";
    if (doubtful) {
      return found
          + ", which do not say for certain which table this is. If it lists people, "
          + map
          + " If it lists groups or roles, start it with the columns Group ID and Group Name, or Role ID"
          + " and Role Name, and leave out the columns of people.";
    }
    if (named != null && named != WorkbookTable.USERS) {
      Column id = named.columns().get(0);
      return found
          + ". A header needs %s (%s) and at least one more known column."
              .formatted(id.zh(), id.en());
    }
    return found
        + ". A header needs an id, such as 用户ID (User ID), 工号 (Employee ID), 组ID (Group ID) or"
        + " 角色ID (Role ID), and at least one more known column. Rename them; or, for a list of people, "
        + map;
  }

  static List<String> labels(SheetRow row) {
    return row.cells().stream()
        .map(cell -> CellQuoting.trim(cell.text()))
        .filter(text -> !text.isEmpty())
        .toList();
  }
}
