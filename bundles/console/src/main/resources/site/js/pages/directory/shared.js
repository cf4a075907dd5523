import { href } from "../../lib/address.js";
import { amend, at, write } from "../../lib/api.js";
import { a, div } from "../../lib/dom.js";
import { editedFields, editedList } from "../../lib/edits.js";
import { t } from "../../lib/i18n.js";
import { getByName } from "../../lib/order.js";
import { badge, columns, muted, pageHead, tabs } from "../../ui/blocks.js";
import { field } from "../../ui/fields.js";
import { PAGE_SIZE } from "../../ui/tables.js";

export const ROOT_GROUP = "DEPARTMENT";

/**
 * A page of users. They are large and searched at every key, so few are sorted in the browser.
 * @param {import("../../lib/api.js").Query & { cursor?: string }} query
 * @returns {Promise<Api.Page<Api.User>>}
 */
export const getUsers = (query) =>
  getByName("/users", { ...query, limit: PAGE_SIZE }, 1000, 200_000);

/**
 * @param {"users" | "roles" | "functions"} current
 * @param {import("../../lib/dom.js").Content[]} actions
 */
export function directoryHead(current, ...actions) {
  const pages = [
    ["users", t("Users and groups")],
    ["roles", t("Roles")],
    ["functions", t("Functions")],
  ];
  return [
    pageHead(
      t("Directory"),
      t("Who is in the organisation, and which roles they hold."),
      ...actions,
    ),
    tabs(
      t("Directory"),
      pages.map(([page, text]) => ({ text, href: href(page), current: page === current })),
    ),
  ];
}

/** @param {Api.Entry} entry */
export const shownName = (entry) => entry.alias || entry.name;

/**
 * @param {"user" | "role"} page
 * @param {Api.Entry} entry
 */
export const entryLink = (page, entry) => [
  a({ href: href(page, { id: entry.id }) }, entry.name),
  entry.alias && div({ class: "muted small" }, entry.alias),
];

/**
 * @param {import("../../ui/picker.js").Named[]} items
 * @param {(id: string) => string} address
 */
export function links(items, address) {
  return items.length
    ? items.map((item, index) => [index > 0 && ", ", a({ href: address(item.id) }, item.name)])
    : muted("—");
}

/** @param {string} id */
export const groupAddress = (id) => href("users", { group: id });

/** @param {string} id */
export const roleAddress = (id) => href("role", { id });

/** @param {Api.User} user */
export function userStatus(user) {
  if (!user.enabled) return badge(t("Disabled"));
  return user.active ? badge(t("Enabled"), "good") : badge(t("No role"), "warn");
}

/** @param {Api.Entry | undefined} entry */
export const entryValues = (entry) => ({
  id: entry?.id ?? "",
  name: entry?.name ?? "",
  alias: entry?.alias ?? "",
  description: entry?.description ?? "",
});

/**
 * The fields that users, groups, roles and functions share.
 * @param {(name: "id" | "name" | "alias" | "description") => import("../../ui/fields.js").Binding<string>} bind
 * @param {Api.Entry | undefined} entry
 */
export function entryFields(bind, entry) {
  return [
    columns(
      field(t("Name"), bind("name"), { required: true }),
      field(t("Display name"), bind("alias")),
    ),
    columns(
      field(t("ID"), bind("id"), { disabled: !!entry, placeholder: t("Generated if left empty") }),
      field(t("Description"), bind("description")),
    ),
  ];
}

/**
 * Creates an entry, or sends only what was edited, down to the items of a list: the rest may have
 * been changed by someone else meanwhile.
 * @template {Record<string, unknown>} T
 * @param {"/users" | "/groups" | "/roles" | "/functions" | "/resources"} list
 * @param {{ id: string } | undefined} stored
 * @param {T} before
 * @param {T} after
 * @returns {Promise<{ id: string }>}
 */
export function save(list, stored, before, after) {
  if (!stored) {
    const given = Object.entries(after).filter(([, value]) => value !== "");
    return write("POST", list, Object.fromEntries(given));
  }
  const path = list + at`/${stored.id}`;
  const edited = editedFields(before, after);
  const lists = Object.keys(edited).filter((key) => Array.isArray(edited[key]));
  if (!lists.length) return write("PATCH", path, edited);
  /** @type {(entry: Record<string, unknown>, key: string) => import("../../lib/edits.js").Item[]} */
  const items = (entry, key) => /** @type {never} */ (entry[key]);
  return amend(path, "PATCH", path, (/** @type {T} */ now) => ({
    ...edited,
    ...Object.fromEntries(
      lists.map((key) => [key, editedList(items(before, key), items(after, key), items(now, key))]),
    ),
  }));
}
