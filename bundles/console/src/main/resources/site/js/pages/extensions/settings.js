import { at, call, get, getAll, write } from "../../lib/api.js";
import { code, div, h, h3 } from "../../lib/dom.js";
import { useForm, useLoad } from "../../lib/hooks.js";
import { locale, t } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { badge, card, columns, muted, notice, press } from "../../ui/blocks.js";
import { FormDialog, opens } from "../../ui/dialogs.js";
import { checkbox, field } from "../../ui/fields.js";
import { settingField, TestButton } from "../../ui/settings.js";
import { empty, whenLoaded } from "../../ui/states.js";
import { dataTable } from "../../ui/tables.js";

/** @typedef {{ key: string, value: string, secret: boolean, stored: boolean }} Row */

/** @type {Row} */
const BLANK = { key: "", value: "", secret: false, stored: false };

/**
 * The keys and values that the pack does not declare.
 * @param {import("../../ui/fields.js").Binding<Row[]>} binding
 */
function freeRows({ value: rows, onChange: setRows }) {
  /**
   * @param {Row} setting
   * @param {number} index
   */
  const line = (setting, index) =>
    div(
      { class: "setting" },
      field(
        t("Key"),
        { value: setting.key, onChange: (key) => setRows(rows.with(index, { ...setting, key })) },
        { disabled: setting.stored },
      ),
      field(
        t("Value"),
        {
          value: setting.value,
          onChange: (value) => setRows(rows.with(index, { ...setting, value })),
        },
        setting.secret || /password|secret|token/i.test(setting.key)
          ? {
              type: "password",
              autocomplete: "new-password",
              placeholder: setting.stored ? t("Leave empty to keep it") : "",
            }
          : {},
      ),
      press(t("Remove {name}", { name: setting.key }), () => setRows(rows.toSpliced(index, 1)), {
        icon: "trash",
        iconOnly: true,
      }),
    );
  return [
    rows.map(line),
    div(
      null,
      press(t("Add setting"), () => setRows([...rows, BLANK]), { icon: "plus" }),
    ),
  ];
}

/** @param {Api.SettingsTest} result */
function testOutcome({ ok, started, findings }) {
  if (!started) {
    return notice("bad", t("The pack does not start with these settings"), findings[0].text);
  }
  const passed = findings.length ? t("The test passed") : t("The pack starts with these settings");
  return div(
    { class: "stack" },
    notice(ok ? "good" : "bad", ok ? passed : t("The test failed"), t("Nothing has been saved.")),
    findings.length > 0 &&
      dataTable(t("Findings"), findings, [
        [t("Status"), (each) => (each.ok ? badge(t("Passed"), "good") : badge(t("Failed"), "bad"))],
        [t("Tested"), (each) => each.label],
        [t("Found"), (each) => each.text],
      ]),
  );
}

/**
 * Edits all settings in one step, as a pack may refuse some of them without the others.
 * @param {{ name: string, form: Api.SettingsForm, stored: Api.PackSetting[], close: () => void }} props
 */
function SettingsDialog({ name, form, stored, close }) {
  const declared = form.settings.map((each) => each.key);
  const others = stored.filter((each) => !declared.includes(each.key));
  const { initial, values, bind } = useForm({
    typed: Object.fromEntries(stored.map((each) => [each.key, each.value ?? ""])),
    cleared: /** @type {Record<string, boolean>} */ ({}),
    inputs: /** @type {Api.Names} */ ({}),
    rows:
      stored.length || declared.length
        ? others.map((each) => ({ ...each, value: each.value ?? "", stored: true }))
        : [BLANK],
  });
  const { typed, cleared, inputs, rows } = values;
  // Only what was edited is sent: a secret is never shown, and so cannot be sent back.
  const edited = declared.filter((key) => (typed[key] ?? "") !== (initial.typed[key] ?? ""));
  const change = {
    set: Object.fromEntries([
      ...edited.filter((key) => typed[key]).map((key) => [key, typed[key]]),
      ...rows
        .filter((each) => each.key && !(each.stored && each.value === initial.typed[each.key]))
        .map((each) => [each.key, each.value]),
    ]),
    remove: [
      ...declared.filter((key) => !typed[key] && (edited.includes(key) || cleared[key])),
      ...others.map((each) => each.key).filter((key) => !rows.some((each) => each.key === key)),
    ],
  };
  /** @param {Api.SourceSetting} setting */
  const show = (setting) => {
    const { key } = setting;
    const hidden = stored.some((each) => each.key === key && each.secret);
    const control = settingField(
      {
        ...setting,
        kind: hidden ? "SECRET" : setting.kind,
        // Emptying the whole form is how a pack is switched off.
        required: setting.required && declared.some((each) => typed[each]),
      },
      {
        value: typed[key] ?? "",
        onChange: (value) => bind("typed").onChange({ ...typed, [key]: value }),
      },
      hidden && !cleared[key],
    );
    const clear = checkbox(t("Remove the stored value"), {
      value: !!cleared[key],
      onChange: (value) => bind("cleared").onChange({ ...cleared, [key]: value }),
    });
    return hidden ? div(null, control, clear) : control;
  };
  /** @param {Api.SourceSetting} input */
  const ask = (input) =>
    settingField(
      // Saving needs none of them.
      { ...input, required: false },
      {
        value: inputs[input.key] ?? "",
        onChange: (value) => bind("inputs").onChange({ ...inputs, [input.key]: value }),
      },
      false,
    );
  const request = { ...change, inputs };
  const test = () =>
    call("POST", at`/extensions/${name}/settings-tests`, {
      body: request,
      query: { language: locale },
    }).then((result) => testOutcome(/** @type {Api.SettingsTest} */ (result)));
  const submit = () => write("PATCH", at`/extensions/${name}/settings`, change);
  return h(
    FormDialog,
    { title: t("Edit settings"), close, submit, wide: true },
    declared.length > 0 && columns(form.settings.map(show)),
    (!declared.length || others.length > 0) && freeRows(bind("rows")),
    form.testInputs.length > 0 && [
      h3(null, t("For the test only")),
      columns(form.testInputs.map(ask)),
    ],
    h(TestButton, { text: t("Test settings"), request, test }),
  );
}

/**
 * @param {Api.SettingsForm} form
 * @param {Api.PackSetting[]} stored
 */
function overview({ settings }, stored) {
  const keys = [...new Set([...settings, ...stored].map((each) => each.key))];
  /** @param {string} key */
  const declared = (key) => settings.find((each) => each.key === key);
  /** @param {string} key */
  const value = (key) => {
    const set = stored.find((each) => each.key === key);
    const fallback = declared(key)?.defaultValue;
    if (set?.secret) return badge(t("Secret"));
    return set?.value || muted(fallback ? t("{value} (default)", { value: fallback }) : "—");
  };
  return keys.length
    ? dataTable(t("Settings"), keys, [
        [t("Name"), (key) => declared(key)?.label ?? muted("—")],
        [t("Key"), (key) => code(null, key)],
        [t("Value"), value],
      ])
    : empty(t("This pack has no settings."), "sliders");
}

/** @param {{ name: string, checksum?: string }} props a new version may declare other settings */
export function PackSettings({ name, checksum }) {
  const session = useSession();
  /** @type {import("../../lib/hooks.js").Loaded<[Api.SettingsForm, Api.PackSetting[]]>} */
  const loaded = useLoad(
    () =>
      Promise.all([
        get(at`/extensions/${name}/settings-form`, { language: locale }),
        getAll(at`/extensions/${name}/settings`),
      ]),
    [name, checksum],
  );
  const [form, stored] = loaded.value ?? [];
  return card(
    {
      title: t("Settings"),
      actions:
        session.admin &&
        form &&
        stored &&
        opens(t("Edit settings"), (close) => h(SettingsDialog, { name, form, stored, close }), {
          icon: "edit",
        }),
    },
    whenLoaded(loaded, (both) => overview(...both)),
  );
}
