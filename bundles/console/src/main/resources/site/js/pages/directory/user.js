/** One user, with each effective role and where it comes from. */
import { go, href, useAddress } from "../../lib/address.js";
import { at, get, getAll, write } from "../../lib/api.js";
import { a, code, div, h, strong } from "../../lib/dom.js";
import { useLoad } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { backLink, card, chain, facts, pageHead } from "../../ui/blocks.js";
import { confirms, opens } from "../../ui/dialogs.js";
import { named } from "../../ui/picker.js";
import { empty, whenLoaded } from "../../ui/states.js";
import { dataTable } from "../../ui/tables.js";
import { UserAccessCard } from "../access-review.js";
import { attributesCard } from "./attributes.js";
import { LoginsCard } from "./logins.js";
import { groupAddress, links, roleAddress, shownName, userStatus } from "./shared.js";
import { UserForm } from "./user-form.js";

/** @param {Api.EffectiveRole} held */
function sources({ direct, groupChains, groupNames }) {
  const chains = groupChains.map((ids) =>
    chain(
      named(ids, groupNames).map(({ name }, index) => ({
        kind: index ? t("Parent group") : t("Member of"),
        name,
      })),
    ),
  );
  return div({ class: "stack tight" }, direct && t("Assigned directly"), chains);
}

/** @param {{ user: Api.User }} props */
export function UserDetails({ user }) {
  const linked = useSession().can("directory.read");
  /** @type {import("../../lib/hooks.js").Loaded<Api.EffectiveRole[]>} */
  const roles = useLoad(() => getAll(at`/users/${user.id}/effective-roles`), [user.id]);
  const groups = named(user.groupIds, user.groupNames);
  return [
    card(
      { title: t("Details") },
      facts(
        [t("User name"), user.name],
        [t("ID"), code(null, user.id)],
        [t("Status"), userStatus(user)],
        [
          t("Groups"),
          linked ? links(groups, groupAddress) : groups.map((group) => group.name).join(", "),
        ],
        [t("Managed by"), user.source ?? "Gatehouse"],
        [t("Local password"), user.hasPassword ? t("Set") : t("None")],
      ),
    ),
    attributesCard(user),
    h(LoginsCard, { user }),
    card(
      { title: t("Effective roles") },
      whenLoaded(roles, (items) =>
        items.length
          ? dataTable(t("Effective roles"), items, [
              [
                t("Role"),
                ({ role }) =>
                  linked ? a({ href: roleAddress(role.id) }, role.name) : strong(null, role.name),
              ],
              [t("Comes from"), sources],
            ])
          : empty(t("Without a role this user cannot log in, and is refused everything.")),
      ),
    ),
  ];
}

/** @param {Api.User} user */
function userActions(user) {
  return [
    opens(t("Edit user"), (close) => h(UserForm, { user, close }), { icon: "edit" }),
    !user.enabled &&
      Boolean(user.source) &&
      confirms(t("Keep disabled"), {
        question: t("Keep the user {name} disabled?", { name: user.name }),
        consequence: t("Their source can then no longer enable them. Only an administrator can."),
        done: t("Saved"),
        action: () => write("PATCH", at`/users/${user.id}`, { enabled: false }),
      }),
    !user.builtIn &&
      confirms(t("Delete"), {
        question: t("Delete the user {name}?", { name: user.name }),
        consequence: t(
          "Their logins, tokens and grants go too. This cannot be undone; disabling the user can.",
        ),
        done: t("Deleted"),
        action: () => write("DELETE", at`/users/${user.id}`).then(() => go(href("users"))),
      }),
  ];
}

export function UserPage() {
  const session = useSession();
  const { id = "" } = useAddress().params;
  /** @type {import("../../lib/hooks.js").Loaded<Api.User>} */
  const loaded = useLoad(() => get(at`/users/${id}`), [id]);
  return [
    backLink(t("Users and groups"), href("users")),
    whenLoaded(loaded, (user) => [
      pageHead(shownName(user), user.description, session.can("users.manage") && userActions(user)),
      h(UserDetails, { user }),
      h(UserAccessCard, { user }),
    ]),
  ];
}
