/** A user's attributes, shown and edited. In the form, a list is several rows of one name. */
import { code, div } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { card, muted, press } from "../../ui/blocks.js";
import { field } from "../../ui/fields.js";
import { dataTable } from "../../ui/tables.js";

/** @typedef {{ name: string, value: string }} Row */

/** @param {Api.User | undefined} user */
export const attributeRows = (user) =>
  Object.entries(user?.attributes ?? {}).flatMap(([name, values]) =>
    [values].flat().map((value) => ({ name, value })),
  );

/**
 * Only what was edited, as the host merges it: null removes one, and a stored list stays a list.
 * @param {Api.User | undefined} user as the form first showed them
 * @param {Row[]} rows
 */
export function attributeChanges(user, rows) {
  const before = attributeRows(user);
  const after = rows.filter((row) => row.name || row.value);
  /** @type {(all: Row[], name: string) => string[]} */
  const valuesOf = (all, name) => all.filter((row) => row.name === name).map((row) => row.value);
  return Object.fromEntries(
    [...new Set([...before, ...after].map((row) => row.name))]
      .map((name) => ({ name, values: valuesOf(after, name) }))
      .filter(
        ({ name, values }) => JSON.stringify(values) !== JSON.stringify(valuesOf(before, name)),
      )
      .map(({ name, values }) => {
        if (!values.length) return [name, null];
        return [
          name,
          values.length > 1 || Array.isArray(user?.attributes[name]) ? values : values[0],
        ];
      }),
  );
}

/** @param {import("../../ui/fields.js").Binding<Row[]>} binding */
export function attributeFields({ value: rows, onChange }) {
  /** @type {(row: Row, index: number) => import("../../lib/dom.js").Content} */
  const line = (row, index) =>
    div(
      { class: "setting" },
      field(
        t("Attribute"),
        { value: row.name, onChange: (name) => onChange(rows.with(index, { ...row, name })) },
        { placeholder: "email", required: !!row.value },
      ),
      field(t("Value"), {
        value: row.value,
        onChange: (value) => onChange(rows.with(index, { ...row, value })),
      }),
      press(t("Remove {name}", { name: row.name }), () => onChange(rows.toSpliced(index, 1)), {
        icon: "trash",
        iconOnly: true,
      }),
    );
  return [
    rows.map(line),
    div(
      { class: "row" },
      press(t("Add attribute"), () => onChange([...rows, { name: "", value: "" }]), {
        icon: "plus",
      }),
      muted(t("Repeat a name to make a list.")),
    ),
  ];
}

/** @param {Api.User} user */
export function attributesCard(user) {
  const entries = Object.entries(user.attributes);
  return (
    entries.length > 0 &&
    card(
      { title: t("Attributes") },
      dataTable(t("Attributes"), entries, [
        [t("Attribute"), ([name]) => code(null, name)],
        [t("Value"), ([, values]) => [values].flat().map((value) => div(null, value))],
      ]),
    )
  );
}
