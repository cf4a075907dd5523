/** The group tree beside the list of users. */
import { go, here, href, replace, useAddress } from "../../lib/address.js";
import { at, get, write } from "../../lib/api.js";
import { div, h } from "../../lib/dom.js";
import { useLoad } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { getByName } from "../../lib/order.js";
import { useSession } from "../../lib/session.js";
import { badge, card, muted, row } from "../../ui/blocks.js";
import { confirms, opens } from "../../ui/dialogs.js";
import { checkbox, SearchBox } from "../../ui/fields.js";
import { named, Picker } from "../../ui/picker.js";
import { whenLoaded } from "../../ui/states.js";
import { pagedTable } from "../../ui/tables.js";
import { tree } from "../../ui/tree.js";
import { addMembers, BulkForm } from "./bulk-form.js";
import { GroupForm } from "./group-form.js";
import { SelectionBar, selectBox, useSelection } from "./selection.js";
import {
  directoryHead,
  entryLink,
  getUsers,
  groupAddress,
  links,
  ROOT_GROUP,
  roleAddress,
  userStatus,
} from "./shared.js";
import { UserForm } from "./user-form.js";

/**
 * @param {Api.Group} group
 * @returns {import("../../ui/tree.js").TreeNode}
 */
const groupNode = (group) => ({
  id: group.id,
  label: group.name,
  note: group.alias,
  icon: "users",
  leaf: group.childCount === 0,
});

/** @type {import("../../ui/tree.js").TreeModel["children"]} */
async function childGroups(parentId, cursor) {
  /** @type {Api.Page<Api.Group>} */
  const page = await getByName("/groups", { parentId, cursor });
  return { ...page, items: page.items.map(groupNode) };
}

/** @param {string} id */
async function loadGroup(id) {
  /** @type {[Api.Group, Api.Page<Api.Group>]} */
  const [group, ancestors] = await Promise.all([
    get(at`/groups/${id}`),
    get(at`/groups/${id}/ancestors`),
  ]);
  return { group, ancestors: ancestors.items };
}

/**
 * @param {Api.Group} group
 * @param {Api.Group | undefined} parent
 */
function groupActions(group, parent) {
  return [
    addMembers(group.name, at`/groups/${group.id}/users`),
    opens(t("Edit group"), (close) => h(GroupForm, { group, parent, close }), { icon: "edit" }),
    !group.builtIn &&
      confirms(
        t("Delete group"),
        {
          question: t("Delete the group {name}?", { name: group.name }),
          consequence: t(
            "Its roles and grants go with it. A group that still holds users, groups or roles cannot be deleted.",
          ),
          done: t("Deleted"),
          action: () =>
            write("DELETE", at`/groups/${group.id}`).then(() =>
              go(groupAddress(group.parentId ?? ROOT_GROUP)),
            ),
        },
        { icon: "trash", iconOnly: true },
      ),
  ];
}

/** @param {{ group: Api.Group, parent: Api.Group | undefined, selection: import("./selection.js").Selection }} props */
function Members({ group, parent, selection }) {
  const session = useSession();
  const { q = "", direct, cursor } = useAddress().params;
  // Everyone, even a user whom an outside writer left in no group, is listed under the root.
  const groupId = group.id === ROOT_GROUP && !direct ? undefined : group.id;
  const query = { q, groupId, subgroups: !!groupId && !direct };
  const selectable = session.can("users.manage");
  /** @type {import("../../lib/hooks.js").Loaded<Api.Page<Api.User>>} */
  const users = useLoad(() => getUsers({ ...query, cursor }), [q, groupId, direct, cursor]);
  const roles = named(
    group.roles.map((role) => role.roleId),
    group.roleNames,
  );
  return card(
    {
      title: [group.name, muted(group.alias), group.source && badge(group.source, "info")],
      actions: session.can("groups.manage") && groupActions(group, parent),
    },
    roles.length > 0 && div(null, muted(t("Roles of this group"), ": "), links(roles, roleAddress)),
    row(
      div(
        { class: "grow" },
        h(SearchBox, {
          text: t("Search users"),
          value: q,
          onSearch: (text) => replace(here({ q: text, cursor: null })),
        }),
      ),
      checkbox(t("Include subgroups"), {
        value: !direct,
        onChange: (all) => replace(here({ direct: !all, cursor: null })),
      }),
    ),
    selectable && users.value && h(SelectionBar, { selection, page: users.value, query }),
    whenLoaded(users, (page) =>
      pagedTable(
        {
          name: t("Users"),
          nothing: q ? t("Nothing matches.") : t("This group has no users yet."),
          cursor,
        },
        page,
        [
          [
            t("User"),
            (user) =>
              div(
                { class: "selectable" },
                selectable && selectBox(selection, user),
                div(null, entryLink("user", user)),
              ),
          ],
          [t("Status"), userStatus],
          [t("Groups"), (user) => links(named(user.groupIds, user.groupNames), groupAddress)],
          [t("Own roles"), (user) => links(named(user.roleIds, user.roleNames), roleAddress)],
        ],
      ),
    ),
  );
}

export function UsersPage() {
  const session = useSession();
  const selection = useSelection();
  const { group: id = ROOT_GROUP } = useAddress().params;
  /** @type {import("../../lib/hooks.js").Loaded<Api.Group>} */
  const root = useLoad(() => get(at`/groups/${ROOT_GROUP}`), []);
  const chosen = useLoad(() => loadGroup(id), [id]);
  const group = chosen.value?.group;
  const model = {
    children: childGroups,
    selected: id,
    reveal: chosen.value?.ancestors.map((each) => each.id) ?? [],
    onSelect: (/** @type {string} */ next) => go(href("users", { group: next })),
  };
  return [
    directoryHead(
      "users",
      session.can("groups.manage") &&
        opens(t("New group"), (close) => h(GroupForm, { parent: group, close }), { icon: "plus" }),
      session.can("users.manage") &&
        opens(t("Change many users"), (close) => h(BulkForm, { close }), { icon: "users" }),
      session.can("users.manage") &&
        opens(t("New user"), (close) => h(UserForm, { group, close }), {
          icon: "plus",
          look: "primary",
        }),
    ),
    div(
      { class: "split" },
      card(
        { title: t("Groups") },
        h(Picker, {
          text: t("Search groups"),
          kind: "groups",
          onPick: (found) => model.onSelect(found.id),
        }),
        whenLoaded(root, (top) => tree(t("Groups"), groupNode(top), model)),
      ),
      whenLoaded(chosen, (value) =>
        h(Members, {
          key: value.group.id,
          group: value.group,
          parent: value.ancestors[0],
          selection,
        }),
      ),
    ),
  ];
}
