/** Creates or edits a job. Each source type describes its own settings. */
import { go, href } from "../../lib/address.js";
import { at, call, getAll, write } from "../../lib/api.js";

import { h, h3 } from "../../lib/dom.js";
import { editedFields } from "../../lib/edits.js";
import { useForm, useLoad } from "../../lib/hooks.js";
import { choices, t, translated } from "../../lib/i18n.js";
import { columns, notice } from "../../ui/blocks.js";
import { FormDialog } from "../../ui/dialogs.js";
import { checkbox, field } from "../../ui/fields.js";
import { settingField, TestButton } from "../../ui/settings.js";
import { whenLoaded } from "../../ui/states.js";

/** @type {import("../terms.js").Terms} */
export const VANISHED = { DISABLE: "Disable", KEEP: "Keep", DELETE: "Delete" };

/** @param {{ request: { jobId?: string, type?: string, settings?: Api.Names } }} props */
export function ConnectionTest({ request }) {
  const test = async () => {
    /** @type {Api.SyncTest} */
    const result = await call("POST", "/sync/tests", { body: request });
    return notice(
      result.ok ? "good" : "bad",
      result.ok ? t("The connection works") : t("The connection failed"),
      [result.message, result.userNames.join(", "), ...result.warnings].filter(Boolean).join("\n"),
    );
  };
  return h(TestButton, { text: t("Test connection"), request, test });
}

/** @param {{ job?: Api.SyncJob, close: () => void }} props */
export function SyncJobForm({ job, close }) {
  /** @type {import("../../lib/hooks.js").Loaded<Api.SourceType[]>} */
  const types = useLoad(() => getAll("/sync/source-types"), []);
  const { initial, values, bind } = useForm({
    id: job?.id ?? "",
    type: job?.type ?? "sql",
    source: job?.source ?? "",
    schedule: job?.schedule ?? "",
    timeZone: job?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
    enabled: job?.enabled ?? true,
    vanished: String(job?.vanished ?? "DISABLE"),
    disableLimitPercent: String(job?.disableLimitPercent ?? 10),
    settings: job?.settings ?? {},
  });
  const { id, type, source, settings: entered, ...plan } = values;
  const described = types.value?.find((each) => each.name === type)?.settings ?? [];
  // Only what was edited is sent: secrets, also those inside a URL, are never shown to be sent back.
  const settings = Object.fromEntries(
    described
      .map(({ key }) => [key, entered[key] ?? ""])
      .filter(([key, value]) => value !== (initial.settings[key] ?? "")),
  );
  const common = { ...plan, disableLimitPercent: Number(plan.disableLimitPercent), settings };
  const submit = () =>
    job
      ? write("PATCH", at`/sync/jobs/${id}`, {
          ...editedFields(
            { ...initial, disableLimitPercent: Number(initial.disableLimitPercent) },
            { ...values, ...common },
          ),
          settings,
        })
      : write("POST", "/sync/jobs", {
          ...common,
          id,
          type,
          source: source || null,
          schedule: plan.schedule || null,
        }).then(() => go(href("sync-job", { id })));
  /** @param {Api.SourceSetting} setting */
  const show = (setting) =>
    settingField(
      setting,
      {
        name: `settings.${setting.key}`,
        value: entered[setting.key] ?? "",
        onChange: (value) => bind("settings").onChange({ ...entered, [setting.key]: value }),
      },
      !!job?.secrets[setting.key],
    );
  return h(
    FormDialog,
    { title: job ? t("Edit job") : t("New job"), close, submit, wide: true },
    columns(
      field(t("ID"), bind("id"), { required: true, disabled: !!job }),
      field(t("Source type"), bind("type"), {
        disabled: !!job,
        choices: types.value?.map((each) => [each.name, translated(each.label)]) ?? [],
      }),
      field(t("Owns entries as"), bind("source"), {
        disabled: !!job,
        placeholder: id,
        hint: t("A login pack with the same source shares its accounts."),
      }),
      field(t("Schedule"), bind("schedule"), {
        placeholder: "0 2 * * *",
        hint: t("A cron expression; empty for on demand."),
      }),
      field(t("Time zone"), bind("timeZone"), { required: true }),
      field(t("Users who leave the source"), bind("vanished"), { choices: choices(VANISHED) }),
      field(t("Approval limit (%)"), bind("disableLimitPercent"), {
        type: "number",
        required: true,
        hint: t(
          "A run that would disable more, or take a role from more of its holders, stops for approval.",
        ),
      }),
    ),
    checkbox(t("Run on the schedule"), bind("enabled")),
    h3(null, t("Source")),
    whenLoaded(types, () => columns(described.map(show))),
    h(ConnectionTest, { request: job ? { jobId: id, settings } : { type, settings } }),
  );
}
