/** What someone edited in a form, apart from all that others may have changed meanwhile. */

/** @typedef {string | { roleId: string }} Item an id, or a group's link to a role */

/** @type {(one: unknown, other: unknown) => boolean} */
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** @param {Item} item */
const idOf = (item) => (typeof item === "string" ? item : item.roleId);

/**
 * The fields that were edited, with their new values.
 * @template {Record<string, unknown>} T
 * @param {T} before
 * @param {T} after
 * @returns {Record<string, unknown>}
 */
export function editedFields(before, after) {
  return Object.fromEntries(
    Object.entries(after).filter(([key, value]) => !same(value, before[key])),
  );
}

/**
 * Repeats the edit of a list on the list that is stored now. What was left alone in the form stays
 * as it is stored, so an item that someone else removed does not come back.
 * @param {Item[]} before
 * @param {Item[]} after
 * @param {Item[]} stored
 */
export function editedList(before, after, stored) {
  const had = new Map(before.map((item) => [idOf(item), item]));
  const has = new Map(after.map((item) => [idOf(item), item]));
  const result = new Map(stored.map((item) => [idOf(item), item]));
  for (const id of had.keys()) if (!has.has(id)) result.delete(id);
  for (const [id, item] of has) {
    if (!had.has(id) || (result.has(id) && !same(item, had.get(id)))) result.set(id, item);
  }
  // The first of a user's groups is the default one.
  const [first] = has.keys();
  const chosen = first !== [...had.keys()][0] && result.get(first);
  return [...new Set(chosen ? [chosen, ...result.values()] : result.values())];
}
