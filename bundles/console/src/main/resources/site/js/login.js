import { ApiError, queryString } from "./lib/api.js";
import { nextPath } from "./lib/arrival.js";
import { a, div, form, h, h1, img, main, p, useEffect, useState } from "./lib/dom.js";
import { useAction, useForm } from "./lib/hooks.js";
import { language, switchLanguage, t } from "./lib/i18n.js";
import { logIn, loginOptions } from "./lib/session.js";
import { notice, press } from "./ui/blocks.js";
import { field } from "./ui/fields.js";
import { useMinLength } from "./ui/passwords.js";
import { failure } from "./ui/states.js";

export const brand = () => [img({ src: "icon.svg", alt: "", width: 28, height: 28 }), "Gatehouse"];

/** @param {"quiet"} [look] */
export const languageSwitch = (look) =>
  press(language === "zh" ? "English" : "中文", switchLanguage, { icon: "globe", look });

/** @typedef {import("./lib/i18n.js").Phrase} Phrase */

/** @type {Phrase} */
const RETRY = "Try again. If it goes on, an administrator can find the cause in the log.";

/**
 * Anyone can make a link with a failure in it, so only these words are ever shown.
 * @type {Record<string, [Phrase, Phrase]>}
 */
const FLOW_FAILURES = {
  UNAUTHENTICATED: [
    "This login has expired or was already used",
    "Start again here, in a browser that accepts cookies.",
  ],
  LOGIN_FAILED: ["The other system did not confirm who you are", RETRY],
  FORBIDDEN: [
    "Your account may not log in here",
    "It may be disabled, have no role, or share its name with another. Ask an administrator.",
  ],
  PASSWORD_CHANGE_REQUIRED: [
    "The temporary password must be replaced first",
    "Log in below with the password that an administrator gave you.",
  ],
  NOT_FOUND: ["This way of logging in is not offered", "Choose another below."],
  CONFLICT: ["This way of logging in is not set up", "An administrator must set http.public-url."],
  THROTTLED: ["Too many attempts; try again later", RETRY],
  UNAVAILABLE: ["A system is unavailable; try again later", RETRY],
};

/** @param {string} code */
function flowFailure(code) {
  const [title, advice] = FLOW_FAILURES[Object.hasOwn(FLOW_FAILURES, code) ? code : "LOGIN_FAILED"];
  return notice("bad", t(title), t(advice));
}

/** The password form does not wait for the buttons, and works without them. */
function useFlowButtons() {
  const [flows, setFlows] = useState(/** @type {Api.LoginOptions["flows"]} */ ([]));
  useEffect(() => {
    loginOptions().then(
      (options) => setFlows(options.flows),
      () => setFlows([]),
    );
  }, []);
  const query = queryString({ next: nextPath() ?? (location.hash && `/${location.hash}`) });
  return flows.map(({ titles, url }) =>
    a({ class: "button flow", href: url + query }, titles[language] ?? titles.en),
  );
}

/** @param {{ name: string, onAnswer: (yes: boolean) => void }} props */
export function TicketConsent({ name, onAnswer }) {
  return main(
    { class: "entrance" },
    div(
      { class: "card stack" },
      h1({ class: "brand" }, brand()),
      notice(
        "info",
        t("Log in as {name}?", { name }),
        t("A link has asked for this. Go on only if that is you."),
      ),
      press(t("Log in as {name}", { name }), () => onAnswer(true), { look: "primary" }),
      press(t("Cancel"), () => onAnswer(false)),
    ),
  );
}

/** @param {{ credentials: { userName: string, password: string }, onLogin: (session: import("./lib/session.js").Session | null) => void, onCancel: () => void }} props */
function NewPassword({ credentials, onLogin, onCancel }) {
  const { values, bind } = useForm({ newPassword: "", repeated: "" });
  const { busy, error, run } = useAction();
  const length = useMinLength();
  useEffect(() => document.getElementsByName("newPassword")[0]?.focus(), []);
  /** @param {Event} event */
  function onSubmit(event) {
    event.preventDefault();
    const { newPassword, repeated } = values;
    run(async () => {
      if (repeated !== newPassword) throw new Error(t("The two new passwords differ."));
      if (newPassword === credentials.password)
        throw new Error(t("The new password must differ from the temporary one."));
      length.check(newPassword);
      onLogin(await logIn({ ...credentials, newPassword }));
    });
  }
  const secret = /** @type {const} */ ({
    required: true,
    type: "password",
    autocomplete: "new-password",
  });
  return main(
    { class: "entrance" },
    form(
      { class: "card stack", onSubmit },
      h1({ class: "brand" }, brand()),
      notice(
        "info",
        t("Choose your own password"),
        t("The password of {name} is temporary. Replace it to continue.", {
          name: credentials.userName,
        }),
      ),
      !busy && failure(error),
      // Tells a password manager whose password this is.
      h("input", { hidden: true, autocomplete: "username", value: credentials.userName }),
      field(t("New password"), bind("newPassword"), { ...secret, hint: length.hint || undefined }),
      field(t("New password again"), bind("repeated"), secret),
      press(t("Save and log in"), "submit", { look: "primary", disabled: busy }),
      press(t("Cancel"), onCancel),
    ),
  );
}

/** @param {{ cause: unknown, failed?: string, onLogin: (session: import("./lib/session.js").Session | null) => void }} props */
export function Login({ cause, failed, onLogin }) {
  const buttons = useFlowButtons();
  const [temporary, setTemporary] = useState(false);
  const { values, bind } = useForm({ userName: "", password: "" });
  const { busy, error, run } = useAction();
  /** @param {Event} event */
  function onSubmit(event) {
    event.preventDefault();
    run(() =>
      logIn(values).then(onLogin, (refusal) => {
        if (!(refusal instanceof ApiError && refusal.problem.code === "PASSWORD_CHANGE_REQUIRED"))
          throw refusal;
        setTemporary(true);
      }),
    );
  }
  if (temporary) {
    const onCancel = () => {
      bind("password").onChange("");
      setTemporary(false);
    };
    return h(NewPassword, { credentials: values, onLogin, onCancel });
  }
  return main(
    { class: "entrance" },
    form(
      { class: "card stack", onSubmit },
      div(
        { class: "stack tight" },
        h1({ class: "brand" }, brand()),
        p({ class: "muted" }, t("Log in to continue.")),
      ),
      !busy && (failure(error ?? cause) ?? (failed !== undefined && flowFailure(failed))),
      buttons.length > 0 &&
        div({ class: "stack" }, buttons, p({ class: "muted divider" }, t("or with a password"))),
      field(t("User name"), bind("userName"), { required: true, autocomplete: "username" }),
      field(t("Password"), bind("password"), {
        required: true,
        type: "password",
        autocomplete: "current-password",
      }),
      press(t("Log in"), "submit", { look: "primary", disabled: busy }),
      languageSwitch("quiet"),
    ),
  );
}
