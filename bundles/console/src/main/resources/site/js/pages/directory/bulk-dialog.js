/** A change to many users in two steps: the form, then the preview that is applied. */
import { ApiError, call, write } from "../../lib/api.js";
import { div, form, h, useState } from "../../lib/dom.js";
import { useAction } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { notice, press } from "../../ui/blocks.js";
import { Dialog } from "../../ui/dialogs.js";
import { failure, toast } from "../../ui/states.js";
import { BulkPreview } from "./bulk-preview.js";

/**
 * @typedef {object} Previewed
 * @property {object} sent the body that the report answers
 * @property {Api.BulkReport} report
 * @property {string[]} dropped unknown names that the body no longer has, and that stay on show
 * @property {boolean} [outdated] whether it replaces a preview that could no longer be applied
 */

/**
 * @param {{ title: string, path: string, body: object, missing: string, onApplied?: () => void, close: () => void, children?: import("../../lib/dom.js").Content }} props
 *   `missing` says what the form still lacks, if anything
 */
export function BulkDialog({ title, path, body, missing, onApplied, close, children }) {
  const { busy, error, run } = useAction();
  const [previewed, setPreviewed] = useState(/** @type {Previewed | undefined} */ (undefined));
  const [skipUnknown, setSkipUnknown] = useState(false);
  const [tried, setTried] = useState(false);

  /** @param {Omit<Previewed, "report">} next */
  async function preview(next) {
    /** @type {Api.BulkReport} */
    const report = await call("POST", path, { body: next.sent, query: { dryRun: true } });
    setSkipUnknown(false);
    setPreviewed({ ...next, report });
  }

  /** @param {Previewed} shown */
  async function apply({ sent, report, dropped }) {
    try {
      await write("POST", path, { ...sent, skipUnknown, approval: report.approval });
    } catch (refusal) {
      if (!(refusal instanceof ApiError && refusal.problem.field === "approval")) throw refusal;
      return preview({ sent, dropped, outdated: true });
    }
    close();
    onApplied?.();
    toast(t("Users changed: {count}", { count: report.changed }));
  }

  /** @param {Previewed} shown */
  function leaveOutRefused({ sent, report, dropped }) {
    const refused = new Set(report.refusals.map((each) => each.userId));
    const userIds = report.users.map((user) => user.id).filter((id) => !refused.has(id));
    return preview({
      sent: { ...sent, userIds, names: "" },
      dropped: [...dropped, ...report.unknown],
    });
  }

  /** @param {Event} event */
  function onSubmit(event) {
    event.preventDefault();
    event.stopPropagation();
    setTried(!!missing);
    if (!previewed && !missing) run(() => preview({ sent: body, dropped: [] }));
  }

  /** @param {Previewed} shown */
  function previewStep(shown) {
    const { report, dropped, outdated } = shown;
    const unknown = [...dropped, ...report.unknown];
    const ready = report.approval && report.changed > 0 && (skipUnknown || !unknown.length);
    return {
      content: [
        outdated &&
          notice(
            "warn",
            t("The directory has changed since the preview"),
            t("Nothing was applied. This is the new preview."),
          ),
        h(BulkPreview, {
          report: { ...report, unknown },
          skipUnknown: { value: skipUnknown, onChange: setSkipUnknown },
          onLeaveOut: () => run(() => leaveOutRefused(shown)),
        }),
      ],
      buttons: [
        press(t("Back"), () => run(async () => setPreviewed(undefined)), { disabled: busy }),
        // Not the form's submit button: a second Enter or click must not apply what nobody has read.
        div(
          null,
          press(t("Apply the changes"), () => run(() => apply(shown)), {
            look: "primary",
            disabled: busy || !ready,
          }),
        ),
      ],
    };
  }

  const { content, buttons } = previewed
    ? previewStep(previewed)
    : {
        content: [children, tried && missing && notice("bad", missing)],
        buttons: [
          press(t("Cancel"), close),
          press(t("Preview"), "submit", { look: "primary", disabled: busy }),
        ],
      };
  return h(
    Dialog,
    { title, close, wide: !!previewed },
    form(
      { onSubmit },
      div(
        { class: "card-body stack" },
        content,
        !!error && div({ ref: (box) => box?.scrollIntoView({ block: "center" }) }, failure(error)),
      ),
      div({ class: "dialog-foot" }, busy && div({ class: "spinner" }), buttons),
    ),
  );
}
