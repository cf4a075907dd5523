/** A file's columns with sample values, what each is read as, and the saved mappings. */
import { at, get, write } from "../lib/api.js";
import { h, input, option, select, strong } from "../lib/dom.js";
import { useForm, useLoad } from "../lib/hooks.js";
import { t } from "../lib/i18n.js";
import { card, columns, muted, press, row } from "../ui/blocks.js";
import { confirms, FormDialog, opens } from "../ui/dialogs.js";
import { field } from "../ui/fields.js";
import { dataTable } from "../ui/tables.js";

/** @typedef {(mapping: Api.ImportMapping | undefined) => void} Setter */

const ATTRIBUTE = "attributes.";

/** @type {Api.ImportMapping} */
const BLANK = { sheet: null, columns: {}, enabledWords: [], disabledWords: [] };

/** @returns {[string, string][]} */
const targets = () => [
  ["ignore", t("Ignore")],
  ["id", t("User id")],
  ["name", t("Login name")],
  ["alias", t("Display name")],
  ["groupIds", t("Groups")],
  ["roleIds", t("Roles")],
  ["enabled", t("Status")],
  ["password", t("Password")],
  ["description", t("Description")],
  ["extended", t("Extended data")],
  [ATTRIBUTE, t("Attribute")],
];

/**
 * @param {string} header
 * @param {string} target
 * @param {(target: string) => void} onChange
 */
function targetPicker(header, target, onChange) {
  const attribute = target.startsWith(ATTRIBUTE);
  return row(
    select(
      {
        "aria-label": t("Read {header} as", { header }),
        value: attribute ? ATTRIBUTE : target,
        onChange: ({ currentTarget: { value } }) =>
          onChange(value === ATTRIBUTE ? ATTRIBUTE + header : value),
      },
      targets().map(([value, name]) => option({ value }, name)),
    ),
    attribute &&
      input({
        "aria-label": t("Attribute name for {header}", { header }),
        value: target.slice(ATTRIBUTE.length),
        onInput: ({ currentTarget: { value } }) => onChange(ATTRIBUTE + value),
      }),
  );
}

/**
 * The mapping as the host takes it, without the blanks that typing leaves.
 * @param {Api.ImportMapping} mapping
 */
export function tidy(mapping) {
  /** @param {string[]} words */
  const filled = (words) => words.map((word) => word.trim()).filter(Boolean);
  return {
    ...mapping,
    enabledWords: filled(mapping.enabledWords),
    disabledWords: filled(mapping.disabledWords),
  };
}

/** @param {{ mapping: Api.ImportMapping, name: string, close: () => void }} props */
function SaveDialog({ mapping, name, close }) {
  const { values, bind } = useForm({ name });
  return h(
    FormDialog,
    {
      title: t("Save the mapping"),
      close,
      submit: () => write("PUT", at`/imports/mappings/${values.name}`, tidy(mapping)),
    },
    field(t("Name"), bind("name"), {
      required: true,
      hint: t("A saved mapping of the same name is replaced."),
    }),
  );
}

/** @param {{ name: string, disabled: boolean, choose: (name: string, mapping: Api.ImportMapping | undefined) => void }} props */
export function SavedMappingPicker({ name, disabled, choose }) {
  const loaded = useLoad(
    () => /** @type {Promise<Api.SavedMappings>} */ (get("/imports/mappings")),
    [],
  );
  const saved = new Map(Object.entries(loaded.value?.mappings ?? {}));
  return field(
    t("Saved mapping"),
    { value: saved.has(name) ? name : "", onChange: (next) => choose(next, saved.get(next)) },
    {
      disabled,
      choices: [
        ["", t("Recognise the columns")],
        ...[...saved.keys()].map((each) => /** @type {[string, string]} */ ([each, each])),
      ],
    },
  );
}

/**
 * @param {object} props
 * @param {Api.SheetPreview[]} props.sheets
 * @param {Api.ImportMapping | undefined} props.mapping
 * @param {string} props.name of the saved mapping that this one started from
 * @param {boolean} props.busy
 * @param {Setter} props.edit
 * @param {() => void} props.check
 * @param {() => void} props.forget leaves a saved mapping that was deleted
 */
export function mappingCard({ sheets, mapping: given, name, busy, edit, check, forget }) {
  const mapping = given ?? BLANK;
  const shown =
    sheets.find((each) => each.sheet === mapping.sheet) ??
    sheets.find((each) => each.table === "users") ??
    sheets[0];
  const sheet = sheets.length > 1 ? shown.sheet : mapping.sheet;
  const chosen = new Map(Object.entries(mapping.columns));
  const ofPeople = !shown.table || shown.table === "users";
  /**
   * @param {string} text
   * @param {"enabledWords" | "disabledWords"} key
   */
  const words = (text, key) =>
    field(
      text,
      {
        value: mapping[key].join(","),
        onChange: (value) => edit({ ...mapping, sheet, [key]: value.split(/[,，、]/) }),
      },
      { hint: t("Separated by commas.") },
    );
  return card(
    {
      title: t("Columns of the list of people"),
      actions: [
        name &&
          confirms(t("Delete"), {
            question: t("Delete the mapping {name}?", { name }),
            consequence: t("Nobody can choose it for an import any more."),
            done: t("Deleted"),
            action: () => write("DELETE", at`/imports/mappings/${name}`).then(forget),
          }),
        given && opens(t("Save the mapping"), (close) => h(SaveDialog, { mapping, name, close })),
        press(t("Show the plan"), check, { look: "primary", disabled: busy }),
      ],
    },
    sheets.length > 1 &&
      field(
        t("Sheet"),
        { value: shown.sheet ?? "", onChange: (next) => edit({ ...BLANK, sheet: next }) },
        { choices: sheets.map((each) => [each.sheet ?? "", each.sheet ?? ""]) },
      ),
    dataTable(t("Columns of the list of people"), shown.columns, [
      [t("Column"), (each) => strong(null, each.header)],
      [t("Sample values"), (each) => each.samples.join(" · ") || muted("—")],
      [
        t("Read as"),
        ({ header, field: recognised }) =>
          targetPicker(
            header,
            chosen.get(header) ?? ((ofPeople && recognised) || "ignore"),
            (target) =>
              edit({ ...mapping, sheet, columns: { ...mapping.columns, [header]: target } }),
          ),
      ],
    ]),
    columns(
      words(t("Further statuses that mean enabled"), "enabledWords"),
      words(t("Further statuses that mean disabled"), "disabledWords"),
    ),
  );
}
