import { go, here } from "../lib/address.js";
import { div, Fragment, h, span, table, tbody, td, th, thead, tr, useState } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { muted, press, row } from "./blocks.js";
import { empty } from "./states.js";

/** @typedef {import("../lib/dom.js").Content} Content */
/**
 * @template T
 * @typedef {[heading: string, cell: (item: T) => Content]} Column an empty heading marks the row's actions
 */

export const PAGE_SIZE = 25;

/**
 * @template T
 * @param {string} name
 * @param {T[]} items
 * @param {Column<T>[]} columns
 * @param {(item: T) => string} [key] keeps an open dialog with its row when rows come and go
 */
export function dataTable(name, items, columns, key) {
  return div(
    { class: "scroll", tabIndex: 0, role: "group", "aria-label": name },
    table(
      null,
      thead(
        null,
        tr(
          null,
          columns.map(([heading]) =>
            th({ scope: "col" }, heading || span({ class: "unseen" }, t("Actions"))),
          ),
        ),
      ),
      tbody(
        null,
        items.map((item) =>
          tr(
            { key: key?.(item) },
            columns.map(([heading, cell]) =>
              td(null, heading ? cell(item) : div({ class: "row end" }, cell(item))),
            ),
          ),
        ),
      ),
    ),
  );
}

/**
 * @param {number} total
 * @param {[text: string, action: (() => void) | false][]} steps
 */
export function pager(total, steps) {
  return div(
    { class: "pager" },
    muted(t("{total} in all", { total })),
    steps.some(([, action]) => action) &&
      row(
        ...steps.map(([text, action]) => press(text, action || (() => {}), { disabled: !action })),
      ),
  );
}

/**
 * Steps through the host's pages, keeping the cursor in the address.
 * @param {{ page: Api.Page<unknown>, cursor: string | undefined }} props
 */
export function CursorPager({ page, cursor = "" }) {
  // Cursors only lead forward, so the way back is remembered.
  const [before] = useState(() => /** @type {Map<string, string>} */ (new Map()));
  const { next } = page;
  if (next && next !== cursor) before.set(next, cursor);
  const previous = before.get(cursor);
  return pager(page.total, [
    [
      cursor && previous === undefined ? t("First page") : t("Previous"),
      !!cursor && (() => go(here({ cursor: previous }))),
    ],
    [t("Next"), !!next && (() => go(here({ cursor: next })))],
  ]);
}

/**
 * One of the host's pages as a table.
 * @template T
 * @param {{ name: string, nothing: string, cursor: string | undefined, key?: (item: T) => string }} list
 * @param {Api.Page<T>} page
 * @param {Column<T>[]} columns
 */
export function pagedTable({ name, nothing, cursor, key }, page, columns) {
  if (!page.items.length && !cursor) return empty(nothing);
  return h(
    Fragment,
    null,
    dataTable(name, page.items, columns, key),
    h(CursorPager, { page, cursor }),
  );
}

/** @param {{ total: number, show: (from: number, to: number) => Content }} props */
function Slices({ total, show }) {
  const [chosen, setFrom] = useState(0);
  const from = chosen < total ? chosen : 0;
  const to = from + PAGE_SIZE;
  return h(
    Fragment,
    null,
    show(from, to),
    total > PAGE_SIZE &&
      pager(total, [
        [t("Previous"), from > 0 && (() => setFrom(from - PAGE_SIZE))],
        [t("Next"), to < total && (() => setFrom(to))],
      ]),
  );
}

/**
 * A long list that is already in the browser, a page at a time.
 * @template T
 * @param {string} name
 * @param {T[]} items
 * @param {Column<T>[]} columns
 */
export function longTable(name, items, columns) {
  return h(Slices, {
    total: items.length,
    show: (from, to) => dataTable(name, items.slice(from, to), columns),
  });
}
