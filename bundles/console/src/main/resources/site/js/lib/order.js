/** The order of names on screen: as a person reads them, so `Dept 2` comes before `Dept 10`. */
import { get, getAll } from "./api.js";
import { locale } from "./i18n.js";

const collator = new Intl.Collator(locale, { numeric: true });

/** Starts a cursor that counts places in a list sorted here. No cursor of the host has it. */
const PLACE = "@";

/** Starts a cursor of the host's natural order. */
const NATURAL = "~";

/**
 * @template {{ name: string }} T
 * @param {T[]} items
 */
export const byName = (items) =>
  [...items].sort((one, other) => collator.compare(one.name, other.name));

/**
 * A page of a list in that order. The host sorts letter by letter, so the whole list is read and
 * sorted here. One that is too long for that keeps the host's order, unless the host can sort it.
 * @template {{ name: string }} T
 * @param {string} path
 * @param {import("./api.js").Query & { cursor?: string, limit?: number }} query
 * @param {number} [most] the longest list to read whole
 * @param {number} [mostAtHost] the longest to have the host sort, on a route that takes `natural`
 * @returns {Promise<Api.Page<T>>}
 */
export async function getByName(
  path,
  { cursor = "", limit = 100, ...query },
  most = 5000,
  mostAtHost = 0,
) {
  async function sortedAtHost() {
    /** @type {Api.Page<T>} */
    const page = await get(path, {
      ...query,
      natural: true,
      cursor: cursor.slice(NATURAL.length),
      limit,
    });
    return { ...page, next: page.next && NATURAL + page.next };
  }
  if (cursor.startsWith(NATURAL)) return sortedAtHost();
  if (cursor && !cursor.startsWith(PLACE)) return get(path, { ...query, cursor, limit });
  /** @type {Api.Page<T>} */
  const first = await get(path, { ...query, limit });
  if (first.total > most && !cursor) return first.total > mostAtHost ? first : sortedAtHost();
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
