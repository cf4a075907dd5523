/** What a change to many users would do, with all that deserves a second look. */
import { ApiError } from "../../lib/api.js";
import { del, div, ins, strong, useLayoutEffect, useRef } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { badge, figures, muted, notice, press, row } from "../../ui/blocks.js";
import { checkbox } from "../../ui/fields.js";
import { named } from "../../ui/picker.js";
import { failure } from "../../ui/states.js";
import { longTable } from "../../ui/tables.js";

/** Unknown names past this many are listed a page at a time. */
const INLINE_NAMES = 50;

/** @type {(ids: string[], names: Api.Names) => string} */
const joined = (ids, names) =>
  named(ids, names)
    .map((each) => each.name)
    .join(", ");

/** @param {Api.IdChanges} changes */
const any = ({ added, removed }) => added.length + removed.length > 0;

/** @type {(label: string, changes: Api.IdChanges, names: Api.Names) => import("../../lib/dom.js").Content} */
const listChange = (label, changes, names) =>
  any(changes) &&
  div(
    null,
    muted(label, " "),
    changes.removed.length > 0 && [del(null, "− ", joined(changes.removed, names)), " "],
    changes.added.length > 0 && ins(null, "+ ", joined(changes.added, names)),
  );

/**
 * @param {Api.UserOutcome} user
 * @param {Api.BulkReport} report
 */
function outcome(user, { groupNames, roleNames }) {
  const throughGroups = JSON.stringify(user.effectiveRoles) !== JSON.stringify(user.roles);
  return [
    !user.changed && muted(t("Unchanged")),
    user.enabled !== null &&
      (user.enabled ? badge(t("Enable"), "good") : badge(t("Disable"), "bad")),
    user.keptDisabled && badge(t("Keep disabled"), "bad"),
    listChange(t("Groups"), user.groups, groupNames),
    listChange(t("Own roles"), user.roles, roleNames),
    throughGroups && listChange(t("Effective roles"), user.effectiveRoles, roleNames),
    user.keptRoleIds.length > 0 &&
      div(
        { class: "error" },
        t("Still holds through a group: {roles}", { roles: joined(user.keptRoleIds, roleNames) }),
      ),
  ];
}

/**
 * @param {Api.UserOutcome[]} users
 * @param {string} ownId
 */
function warnings(users, ownId) {
  const keeping = users.filter((user) => user.keptRoleIds.length).length;
  const owned = users.filter((user) => user.source && (any(user.groups) || any(user.roles))).length;
  return [
    users.some((user) => user.changed && user.id === ownId) &&
      notice("warn", t("This changes your own account too.")),
    keeping > 0 &&
      notice("warn", t("Users who keep a role through a group: {count}", { count: keeping })),
    owned > 0 &&
      notice(
        "warn",
        t("Users that a source manages: {count}", { count: owned }),
        t("Its next run may set their groups and roles again."),
      ),
  ];
}

/**
 * @param {Api.BulkReport["refusals"]} refusals
 * @param {(() => void) | false} leaveOut
 */
const refusalList = (refusals, leaveOut) => [
  longTable(t("Refused"), refusals, [
    [t("Refused"), (each) => [strong(null, each.userName), failure(new ApiError(each))]],
  ]),
  leaveOut && row(press(t("Leave out the refused users"), leaveOut)),
];

/** @param {{ report: Api.BulkReport, skipUnknown: import("../../ui/fields.js").Binding<boolean>, onLeaveOut: () => void }} props */
export function BulkPreview({ report, skipUnknown, onLeaveOut }) {
  const { userId } = useSession();
  const { unknown, refusals } = report;
  const top = useRef(/** @type {HTMLDivElement | null} */ (null));
  useLayoutEffect(() => {
    top.current?.focus({ preventScroll: true });
    top.current?.closest("dialog")?.scrollTo(0, 0);
  }, [report.users]);
  const refused = new Set(refusals.map((each) => each.userId));
  const users = report.users.filter((user) => !refused.has(user.id));
  const changing = users.filter((user) => user.changed);
  const unchanged = users.filter((user) => !user.changed);
  const inline = unknown.length <= INLINE_NAMES;
  return div(
    { class: "stack preview", ref: top, tabIndex: -1 },
    figures(
      [t("To change"), changing.length],
      [t("Unchanged"), unchanged.length],
      [t("Not found"), unknown.length],
      [t("Refused"), refused.size],
    ),
    refused.size > 0 && refusalList(refusals, users.length > 0 && onLeaveOut),
    unknown.length > 0 && [
      notice("warn", t("These names belong to no user"), inline && unknown.join(", ")),
      !inline && longTable(t("Not found"), unknown, [[t("Name"), (name) => name]]),
      users.length > 0 && checkbox(t("Go on without these names"), skipUnknown),
    ],
    warnings(users, userId),
    users.length > 0 &&
      longTable(
        t("Users"),
        [...changing, ...unchanged],
        [
          [
            t("User"),
            (user) => [strong(null, user.name), div({ class: "muted small" }, user.alias)],
          ],
          [t("Change"), (user) => outcome(user, report)],
        ],
      ),
  );
}
