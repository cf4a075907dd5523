/** The parts of a form for described settings, which packs and sync sources share. */
import { div, useState } from "../lib/dom.js";
import { useAction } from "../lib/hooks.js";
import { t, translated } from "../lib/i18n.js";
import { press } from "./blocks.js";
import { field } from "./fields.js";
import { failure } from "./states.js";

/**
 * The field for one described setting.
 * @param {Api.SourceSetting} setting
 * @param {import("./fields.js").Binding<string>} binding
 * @param {boolean} stored whether a secret is already set
 */
export function settingField(
  { kind, label, description, required, defaultValue, choices: allowed },
  binding,
  stored,
) {
  const text = translated(label);
  const given = (binding.value || defaultValue || "").trim().toLowerCase();
  // Files may spell a choice in any case.
  const value = allowed.find((each) => each.toLowerCase() === given) ?? given;
  const options = {
    hint: translated(description),
    required: required && !stored && !defaultValue,
    placeholder: defaultValue ?? "",
  };
  /** @type {[string, string][]} */
  const unset = defaultValue ? [] : [["", "—"]];
  switch (kind) {
    case "FLAG":
      return field(
        text,
        { ...binding, value },
        {
          ...options,
          choices: [...unset, ["false", t("Off")], ["true", t("On")]],
        },
      );
    case "CHOICE":
      return field(
        text,
        { ...binding, value },
        { ...options, choices: unset.concat(allowed.map((each) => [each, each])) },
      );
    case "SECRET":
      return field(text, binding, {
        ...options,
        type: "password",
        autocomplete: "new-password",
        placeholder: stored ? t("Leave empty to keep it") : "",
      });
    case "LONG_TEXT":
      return div({ class: "whole" }, field(text, binding, { ...options, rows: 2 }));
    default:
      return field(text, binding, options);
  }
}

/**
 * A button that runs a test, and under it the outcome for as long as the request stays the same.
 * @param {{ text: string, request: unknown, test: () => Promise<import("../lib/dom.js").Content> }} props
 */
export function TestButton({ text, request, test }) {
  const { busy, error, run } = useAction();
  const asked = JSON.stringify(request);
  const [last, setLast] = useState(
    /** @type {{ asked?: string, outcome?: import("../lib/dom.js").Content }} */ ({}),
  );
  const start = () => run(async () => setLast({ asked, outcome: await test() }));
  const outcome = !busy && (failure(error) ?? (last.asked === asked && last.outcome));
  return [
    div(null, press(busy ? t("Testing…") : text, start, { icon: "pulse", disabled: busy })),
    outcome && div({ ref: reveal }, outcome),
  ];
}

/** @param {Element | null} box */
function reveal(box) {
  box?.scrollIntoView({ block: "nearest" });
}
