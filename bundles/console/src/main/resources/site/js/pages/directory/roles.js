import { go, here, href, replace, useAddress } from "../../lib/address.js";
import { amend, at, get, getAll, write } from "../../lib/api.js";
import { code, div, h, p, useState } from "../../lib/dom.js";
import { useAction, useForm, useLoad } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { byName, getByName } from "../../lib/order.js";
import { useSession } from "../../lib/session.js";
import { backLink, card, columns, facts, pageHead, press } from "../../ui/blocks.js";
import { confirms, FormDialog, opens } from "../../ui/dialogs.js";
import { checkbox, field, SearchBox } from "../../ui/fields.js";
import { pickOne } from "../../ui/picker.js";
import { failure, toast, whenLoaded } from "../../ui/states.js";
import { PAGE_SIZE, pagedTable } from "../../ui/tables.js";
import { addMembers } from "./bulk-form.js";
import { functionName, functionTree } from "./functions.js";
import {
  directoryHead,
  entryFields,
  entryLink,
  entryValues,
  getUsers,
  groupAddress,
  links,
  ROOT_GROUP,
  roleAddress,
  save,
  shownName,
  userStatus,
} from "./shared.js";

/** @param {Api.Role | undefined} role */
const owningGroup = (role) =>
  role?.groupId ? [{ id: role.groupId, name: role.groupName ?? role.groupId }] : [];

/** @param {{ role?: Api.Role, close: () => void }} props */
function RoleForm({ role, close }) {
  const { initial, values, bind } = useForm({
    ...entryValues(role),
    systemId: role?.systemId ?? "",
    groupId: owningGroup(role),
  });
  /** @param {typeof values} form */
  const body = (form) => ({ ...form, groupId: form.groupId[0]?.id ?? ROOT_GROUP });
  const submit = () =>
    save("/roles", role, body(initial), body(values)).then(({ id }) => go(roleAddress(id)));
  return h(
    FormDialog,
    { title: role ? t("Edit role") : t("New role"), close, submit },
    entryFields(bind, role),
    columns(
      field(t("Application"), bind("systemId")),
      pickOne(t("Owning group"), "groups", bind("groupId")),
    ),
  );
}

export function RolesPage() {
  const session = useSession();
  const { q = "", cursor } = useAddress().params;
  /** @type {import("../../lib/hooks.js").Loaded<Api.Page<Api.Role>>} */
  const roles = useLoad(() => getByName("/roles", { q, cursor, limit: PAGE_SIZE }), [q, cursor]);
  return [
    directoryHead(
      "roles",
      session.can("roles.manage") &&
        opens(t("New role"), (close) => h(RoleForm, { close }), { icon: "plus", look: "primary" }),
    ),
    card(
      {
        title: t("Roles"),
        actions: h(SearchBox, {
          text: t("Search roles"),
          value: q,
          onSearch: (text) => replace(here({ q: text, cursor: null })),
        }),
      },
      whenLoaded(roles, (page) =>
        pagedTable({ name: t("Roles"), nothing: t("Nothing matches."), cursor }, page, [
          [t("Role"), (role) => entryLink("role", role)],
          [t("Description"), (role) => role.description],
          [t("Users"), (role) => role.userCount],
          [t("Groups"), (role) => role.groupCount],
          [t("Functions"), (role) => role.functionIds.length],
        ]),
      ),
    ),
  ];
}

/** @param {{ role: Api.Role }} props */
function RoleFunctions({ role }) {
  const editable = useSession().can("roles.manage");
  /** @type {import("../../lib/hooks.js").Loaded<Api.FunctionNode[]>} */
  const functions = useLoad(() => getAll("/functions"), []);
  // Only the boxes that were clicked, so that the others follow what is stored.
  const [clicked, setClicked] = useState(/** @type {Map<string, boolean>} */ (new Map()));
  const { busy, error, run } = useAction();
  /** @param {Api.Role} stored */
  const withClicks = ({ functionIds }) =>
    [...new Set([...functionIds, ...clicked.keys()])].filter((id) => clicked.get(id) ?? true);
  const held = withClicks(role);
  const path = at`/roles/${role.id}`;
  const submit = () =>
    run(async () => {
      await amend(path, "PUT", `${path}/functions`, withClicks);
      setClicked(new Map());
      toast(t("Saved"));
    });
  /** @type {(id: string, on: boolean) => void} */
  const click = (id, on) => {
    const next = new Map(clicked).set(id, on);
    if (on === role.functionIds.includes(id)) next.delete(id);
    setClicked(next);
  };
  /** @param {Api.FunctionNode} node */
  const item = (node) =>
    checkbox(
      functionName(node),
      {
        value: held.includes(node.id),
        onChange: (on) => click(node.id, on),
      },
      !editable,
    );
  const unchanged =
    held.length === role.functionIds.length && held.every((id) => role.functionIds.includes(id));
  return card(
    {
      title: t("Function permissions"),
      actions:
        editable && press(t("Save"), submit, { look: "primary", disabled: busy || unchanged }),
    },
    failure(error),
    p(
      { class: "muted" },
      t("Each function is granted by itself: a parent does not bring its children."),
    ),
    whenLoaded(functions, (nodes) => functionTree(nodes, item)),
  );
}

/** @param {{ role: Api.Role }} props */
function RoleHolders({ role }) {
  const editable = useSession().can("roles.manage");
  const { cursor } = useAddress().params;
  /** @type {import("../../lib/hooks.js").Loaded<[Api.Page<Api.User>, Api.Group[]]>} */
  const holders = useLoad(
    () =>
      Promise.all([getUsers({ roleId: role.id, cursor }), getAll("/groups", { roleId: role.id })]),
    [role.id, cursor],
  );
  return card(
    {
      title: t("Assigned to"),
      actions: editable && addMembers(role.name, at`/roles/${role.id}/users`),
    },
    whenLoaded(holders, ([users, groups]) => [
      facts([t("Groups"), links(byName(groups), groupAddress)]),
      pagedTable(
        { name: t("Users"), nothing: t("No user has this role directly."), cursor },
        users,
        [
          [t("User"), (user) => entryLink("user", user)],
          [t("Status"), userStatus],
        ],
      ),
    ]),
  );
}

/** @param {Api.Role} role */
function roleActions(role) {
  return [
    opens(t("Edit role"), (close) => h(RoleForm, { role, close }), { icon: "edit" }),
    !role.builtIn &&
      confirms(t("Delete"), {
        question: t("Delete the role {name}?", { name: role.name }),
        consequence: t("{users} users and {groups} groups lose it, and its grants are removed.", {
          users: role.userCount,
          groups: role.groupCount,
        }),
        done: t("Deleted"),
        action: () => write("DELETE", at`/roles/${role.id}`).then(() => go(href("roles"))),
      }),
  ];
}

export function RolePage() {
  const session = useSession();
  const { id = "" } = useAddress().params;
  /** @type {import("../../lib/hooks.js").Loaded<Api.Role>} */
  const loaded = useLoad(() => get(at`/roles/${id}`), [id]);
  return [
    backLink(t("Roles"), href("roles")),
    whenLoaded(loaded, (role) => [
      pageHead(shownName(role), role.description, session.can("roles.manage") && roleActions(role)),
      card(
        { title: t("Details") },
        facts(
          [t("Name"), role.name],
          [t("ID"), code(null, role.id)],
          [t("Owning group"), links(owningGroup(role), groupAddress)],
          [t("Application"), role.systemId],
          [t("Managed by"), role.source ?? "Gatehouse"],
        ),
      ),
      div({ class: "columns", key: role.id }, h(RoleFunctions, { role }), h(RoleHolders, { role })),
    ]),
  ];
}
