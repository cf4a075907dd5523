/** Ticking users in a list. The selection outlasts paging, searching and going to another group. */
import { getAll } from "../../lib/api.js";
import { h, input, useState } from "../../lib/dom.js";
import { useAction } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { press, row } from "../../ui/blocks.js";
import { opens } from "../../ui/dialogs.js";
import { checkbox } from "../../ui/fields.js";
import { failure } from "../../ui/states.js";
import { BulkForm } from "./bulk-form.js";

/** @typedef {ReturnType<typeof useSelection>} Selection */

export function useSelection() {
  const [ids, setIds] = useState(/** @type {Set<string>} */ (new Set()));
  /** @type {(users: { id: string }[], selected: boolean) => void} */
  const mark = (users, selected) =>
    setIds((before) => {
      const next = new Set(before);
      for (const { id } of users) next[selected ? "add" : "delete"](id);
      return next;
    });
  return { ids, mark, clear: () => setIds(new Set()) };
}

/**
 * @param {Selection} selection
 * @param {Api.User} user
 */
export const selectBox = ({ ids, mark }, user) =>
  input({
    type: "checkbox",
    "aria-label": t("Select {name}", { name: user.name }),
    checked: ids.has(user.id),
    onChange: (event) => mark([user], event.currentTarget.checked),
  });

/** @param {{ selection: Selection, page: Api.Page<Api.User>, query: import("../../lib/api.js").Query }} props */
export function SelectionBar({ selection: { ids, mark, clear }, page, query }) {
  const { busy, error, run } = useAction();
  const selectAll = () => run(async () => mark(await getAll("/users", query), true));
  return [
    row(
      page.items.length > 0 &&
        checkbox(t("Select this page"), {
          value: page.items.every((user) => ids.has(user.id)),
          onChange: (selected) => mark(page.items, selected),
        }),
      page.total > page.items.length &&
        press(busy ? t("Loading…") : t("Select all {total}", { total: page.total }), selectAll, {
          disabled: busy,
        }),
      ids.size > 0 && press(t("Clear the selection"), clear, { disabled: busy }),
      ids.size > 0 &&
        opens(
          t("Change {count} selected", { count: ids.size }),
          (close) => h(BulkForm, { selected: [...ids], onApplied: clear, close }),
          { look: "primary", disabled: busy },
        ),
    ),
    failure(error),
  ];
}
