/** Saying which users to change and how. */
import { h, p } from "../../lib/dom.js";
import { useForm } from "../../lib/hooks.js";
import { choices, t } from "../../lib/i18n.js";
import { columns } from "../../ui/blocks.js";
import { opens } from "../../ui/dialogs.js";
import { field } from "../../ui/fields.js";
import { pickMany, pickOne } from "../../ui/picker.js";
import { BulkDialog } from "./bulk-dialog.js";

/** @typedef {import("../../ui/picker.js").Named} Named */

/** @type {import("../terms.js").Terms} */
const ACTIONS = {
  disable: "Disable",
  enable: "Enable",
  move: "Move to a group",
  groups: "Add to or remove from groups",
  roles: "Give or take roles",
};

/** @type {Named[]} */
const NOTHING = [];

/** @param {Named[]} items */
const ids = (items) => items.map((item) => item.id);

/** @param {import("../../ui/fields.js").Binding<string>} binding */
const namesField = (binding) =>
  field(t("Paste user names"), binding, {
    rows: 6,
    hint: t(
      "One on each line, or with commas between them. Letter case and repeats do not matter.",
    ),
  });

/** @param {{ selected?: string[], onApplied?: () => void, close: () => void }} props without selected users, it asks for names */
export function BulkForm({ selected, onApplied, close }) {
  const { values, bind } = useForm({
    names: "",
    action: "disable",
    target: NOTHING,
    join: NOTHING,
    leave: NOTHING,
    give: NOTHING,
    take: NOTHING,
  });
  const { names, action, target, join, leave, give, take } = values;
  /** @type {Record<string, { edit: object, complete: boolean, fields?: import("../../lib/dom.js").Content }>} */
  const actions = {
    disable: { edit: { enabled: false }, complete: true },
    enable: { edit: { enabled: true }, complete: true },
    move: {
      edit: { moveToGroupId: target[0]?.id },
      complete: target.length > 0,
      fields: [
        pickOne(t("Group"), "groups", bind("target")),
        p({ class: "muted small" }, t("They leave all their other groups.")),
      ],
    },
    groups: {
      edit: { addGroupIds: ids(join), removeGroupIds: ids(leave) },
      complete: join.length + leave.length > 0,
      fields: columns(
        pickMany(t("Add to"), "groups", bind("join")),
        pickMany(t("Remove from"), "groups", bind("leave")),
      ),
    },
    roles: {
      edit: { addRoleIds: ids(give), removeRoleIds: ids(take) },
      complete: give.length + take.length > 0,
      fields: columns(
        pickMany(t("Give"), "roles", bind("give")),
        pickMany(t("Take"), "roles", bind("take")),
      ),
    },
  };
  const { edit, complete, fields } = actions[action];
  return h(
    BulkDialog,
    {
      title: selected
        ? t("Change {count} selected", { count: selected.length })
        : t("Change many users"),
      path: "/bulk-changes",
      body: { userIds: selected, names, ...edit },
      missing:
        !selected && !names.trim()
          ? t("Name at least one user.")
          : complete
            ? ""
            : t("Pick a group or role first."),
      onApplied,
      close,
    },
    !selected && namesField(bind("names")),
    field(t("What to do"), bind("action"), { choices: choices(ACTIONS) }),
    fields,
  );
}

/** @param {{ name: string, path: string, close: () => void }} props */
function MembersForm({ name, path, close }) {
  const { values, bind } = useForm({ users: NOTHING, names: "" });
  const { users, names } = values;
  return h(
    BulkDialog,
    {
      title: t("Add members to {name}", { name }),
      path,
      body: { userIds: ids(users), names },
      missing: users.length || names.trim() ? "" : t("Name at least one user."),
      close,
    },
    pickMany(t("Users"), "users", bind("users")),
    namesField(bind("names")),
  );
}

/**
 * @param {string} name of the group or role
 * @param {string} path the route of its users
 */
export const addMembers = (name, path) =>
  opens(t("Add members"), (close) => h(MembersForm, { name, path, close }), { icon: "plus" });
