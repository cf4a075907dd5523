import { here } from "../../lib/address.js";
import { amend, at, getAll } from "../../lib/api.js";
import { a, h, strong } from "../../lib/dom.js";
import { useForm, useLoad } from "../../lib/hooks.js";
import { choices, t, term } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { badge, card, columns, muted } from "../../ui/blocks.js";
import { confirms, FormDialog, opens } from "../../ui/dialogs.js";
import { checkbox, field } from "../../ui/fields.js";
import { pickOne } from "../../ui/picker.js";
import { empty, whenLoaded } from "../../ui/states.js";
import { dataTable } from "../../ui/tables.js";
import { KINDS, PERMISSIONS } from "../terms.js";

/** @type {Record<string, import("../../ui/picker.js").Kind | undefined>} */
const LISTS = { USER: "users", GROUP: "groups", ROLE: "roles" };

/**
 * Takes out one holder's grant and puts in its replacement, on top of what is stored right now.
 * @param {string} resourceId
 * @param {Api.Grant} old
 * @param {Api.Grant[]} added
 */
function swapGrant(resourceId, old, added) {
  const path = at`/resources/${resourceId}/grants`;
  return amend(path, "PUT", path, (/** @type {Api.Page<Api.Grant>} */ stored) =>
    stored.items
      .filter((each) => each.to !== old.to || each.id !== old.id || each.descend !== old.descend)
      .concat(added)
      .map(({ to, id, permission, descend }) => ({ to, id, permission, descend })),
  );
}

/** @param {{ resource: Api.Resource, close: () => void }} props */
function GrantForm({ resource, close }) {
  const { values, bind } = useForm({
    to: "ROLE",
    holder: /** @type {import("../../ui/picker.js").Named[]} */ ([]),
    permission: "READ",
    descend: false,
  });
  const { to, holder, permission, descend } = values;
  const list = LISTS[to];
  const grant = /** @type {Api.Grant} */ ({
    to,
    id: holder[0]?.id ?? null,
    permission,
    descend: to === "GROUP" && descend,
  });
  /** @param {string} kind */
  const onChange = (kind) => {
    bind("to").onChange(kind);
    bind("holder").onChange([]);
  };
  return h(
    FormDialog,
    {
      title: t("Grant on {path}", { path: resource.path }),
      close,
      submit: () => swapGrant(resource.id, grant, [grant]),
    },
    columns(
      field(
        t("Give to"),
        { value: to, onChange },
        { choices: choices(KINDS).filter(([kind]) => kind !== "RESOURCE") },
      ),
      field(t("Permission"), bind("permission"), {
        choices: choices(PERMISSIONS),
        hint: t("Each includes those before it."),
      }),
    ),
    list && pickOne(term(KINDS, to), list, bind("holder")),
    to === "GROUP" && checkbox(t("Subgroups too"), bind("descend")),
  );
}

/** @param {Api.ListedGrant} grant */
function holderOf(grant) {
  return grant.to === "EVERYONE"
    ? strong(null, t("Everyone"))
    : [
        muted(term(KINDS, grant.to), " "),
        strong(null, grant.name ?? grant.id),
        grant.descend && muted(" ", t("and subgroups")),
      ];
}

/** @param {{ resource: Api.Resource }} props */
export function GrantsCard({ resource }) {
  const editable = useSession().can("resources.manage");
  /** @type {import("../../lib/hooks.js").Loaded<Api.ListedGrant[]>} */
  const grants = useLoad(
    () => getAll(at`/resources/${resource.id}/grants`, { inherited: true }),
    [resource.id],
  );
  /** @param {Api.ListedGrant} grant */
  const revoke = (grant) =>
    confirms(
      t("Revoke"),
      {
        question: t("Revoke this grant?"),
        consequence: t("{name} loses it here and on everything that inherits from here.", {
          name: grant.name ?? grant.id ?? t("Everyone"),
        }),
        done: t("Revoked"),
        action: () => swapGrant(resource.id, grant, []),
      },
      { icon: "trash", iconOnly: true },
    );
  return card(
    {
      title: t("Grants"),
      actions:
        editable &&
        opens(t("Add grant"), (close) => h(GrantForm, { resource, close }), { icon: "plus" }),
    },
    whenLoaded(grants, (items) =>
      items.length
        ? dataTable(
            t("Grants"),
            items,
            [
              [t("Given to"), holderOf],
              [t("Permission"), (grant) => badge(term(PERMISSIONS, grant.permission), "info")],
              [
                t("Comes from"),
                (grant) =>
                  grant.inherited
                    ? a({ href: here({ id: grant.resourceId }) }, grant.resourcePath)
                    : t("This resource"),
              ],
              ["", (grant) => editable && !grant.inherited && revoke(grant)],
            ],
            (grant) =>
              [grant.resourceId, grant.to, grant.id, grant.descend, grant.permission].join(),
          )
        : empty(t("No grants. The strategy in force may still give access."), "key"),
    ),
  );
}
