/** The order of names on screen: as a person reads them, so `Dept 2` comes before `Dept 10`. */
import { get, getAll } from "./api.js";
import { locale } from "./i18n.js";

const collator = new Intl.Collator(locale, { numeric: true });

/** Starts a cursor that counts places in a list sorted here. No cursor of the host has it. */
const PLACE = "@";

/**
 * @template {{ name: string }} T
 * @param {T[]} items
 */
export const byName = (items) =>
  [...items].sort((one, other) => collator.compare(one.name, other.name));

/**
 * A page of a list in that order. The host sorts letter by letter, so the whole list is read and
 * sorted here; one that is too long for that keeps the host's order.
 * @template {{ name: string }} T
 * @param {string} path
 * @param {import("./api.js").Query & { cursor?: string, limit?: number }} query
 * @param {number} [most] the longest list to read whole
 * @returns {Promise<Api.Page<T>>}
 */
export async function getByName(path, { cursor = "", limit = 100, ...query }, most = 5000) {
  if (cursor && !cursor.startsWith(PLACE)) return get(path, { ...query, cursor, limit });
  /** @type {Api.Page<T>} */
  const first = await get(path, { ...query, limit });
  if (first.total > most && !cursor) return first;
  /** @type {T[]} */
  const all = first.next ? await getAll(path, query) : first.items;
  const from = Number(cursor.slice(PLACE.length)) || 0;
  const to = from + limit;
  return {
    items: byName(all).slice(from, to),
    total: all.length,
    next: to < all.length ? PLACE + to : null,
  };
}
