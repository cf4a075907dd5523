/** What a picker offers for the text that was typed, best first. */
import { get } from "./api.js";
import { byName } from "./order.js";

/** @typedef {{ id: string, name: string, alias?: Api.Text, path?: string, exact?: boolean }} Match */

const OFFERED = 8;

/** How many partial matches are read to choose those from. */
const READ = 200;

/**
 * @param {Match} entry
 * @param {string} text
 * @param {boolean} exact whether the host found it by its whole name or id
 */
function rank({ id, name, alias }, text, exact) {
  const lower = text.toLowerCase();
  const tests = [
    name === text,
    exact && id !== text,
    exact,
    alias?.toLowerCase() === lower,
    name.toLowerCase().startsWith(lower),
    true,
  ];
  return tests.indexOf(true);
}

/**
 * The whole name or id is asked for by itself, since any number of partial matches may precede it.
 * @param {string} path
 * @param {string} text
 * @returns {Promise<Match[]>}
 */
export async function bestMatches(path, text) {
  /** @type {[Api.Page<Match> | "", Api.Page<Match>]} */
  const [whole, partial] = await Promise.all([
    text && get(path, { q: text, exact: true, limit: READ }),
    get(path, { q: text, limit: READ }),
  ]);
  const exact = whole ? whole.items : [];
  const exactIds = new Set(exact.map((entry) => entry.id));
  return byName([...exact, ...partial.items.filter((entry) => !exactIds.has(entry.id))])
    .map((entry) => ({ ...entry, exact: exactIds.has(entry.id) }))
    .sort((one, other) => rank(one, text, one.exact) - rank(other, text, other.exact))
    .slice(0, OFFERED);
}
