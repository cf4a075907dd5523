/** A user's last login, open logins and temporary password. */
import { useAddress } from "../../lib/address.js";
import { at, get, write } from "../../lib/api.js";
import { code, div, h, p, useState } from "../../lib/dom.js";
import { useForm, useLoad } from "../../lib/hooks.js";
import { t, term, time } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { badge, card, facts, muted, notice, press, row } from "../../ui/blocks.js";
import { confirms, FormDialog, opens } from "../../ui/dialogs.js";
import { field } from "../../ui/fields.js";
import { useMinLength } from "../../ui/passwords.js";
import { toast, whenLoaded } from "../../ui/states.js";
import { PAGE_SIZE, pagedTable } from "../../ui/tables.js";

/** @type {Record<string, import("../../lib/i18n.js").Phrase>} */
const METHODS = { password: "Password", ticket: "Ticket from a portal", flow: "Another system" };

/** @param {{ method: string | null, address: string | null }} login */
const wayIn = ({ method, address }) =>
  [method && term(METHODS, method), address].filter(Boolean).join(" · ") || "—";

/** @param {{ user: Api.User, onSet: (generated: string | null) => void, close: () => void }} props */
function TemporaryPasswordForm({ user, onSet, close }) {
  const { values, bind } = useForm({ password: "" });
  const length = useMinLength();
  async function submit() {
    if (values.password) length.check(values.password);
    /** @type {{ password: string | null }} */
    const answer = await write("PUT", at`/users/${user.id}/temporary-password`, {
      password: values.password || null,
    });
    onSet(answer.password);
  }
  return h(
    FormDialog,
    { title: t("Set a temporary password"), close, submit },
    p(
      null,
      t(
        "The user's logins end. They cannot log in, in any way, until they have replaced this password with their own.",
      ),
    ),
    user.source &&
      notice(
        "warn",
        t("This user is managed by {source}", { source: user.source }),
        t("If that system checks their password, set it there instead."),
      ),
    field(t("Temporary password"), bind("password"), {
      type: "password",
      autocomplete: "new-password",
      hint: `${t("Leave empty for a random one.")} ${length.hint}`,
    }),
  );
}

/** @param {string} password */
function shownOnce(password) {
  // The clipboard exists only on secure pages.
  const copy =
    navigator.clipboard &&
    press(t("Copy"), () => navigator.clipboard.writeText(password).then(() => toast(t("Copied"))));
  const title = t("Copy the password now: it is never shown again");
  return notice("good", title, code(null, password), copy);
}

/** @param {Api.User} user */
const endAll = (user) =>
  confirms(t("End all logins"), {
    question: t("End all logins of {name}?", { name: user.name }),
    consequence: t(
      "They end on every node, and in the applications behind the gateway. The user can log in again, and service tokens stay.",
    ),
    done: t("Logged out"),
    action: () => write("DELETE", at`/users/${user.id}/logins`),
  });

/**
 * @param {Api.User} user
 * @param {Api.Page<Api.OpenLogin>} page
 * @param {string | undefined} cursor
 */
function openLogins(user, page, cursor) {
  /** @param {Api.OpenLogin} login */
  const end = (login) =>
    confirms(t("End login"), {
      question: t("End this login?"),
      consequence: t("It ends on every node, and in the applications behind the gateway."),
      done: t("Logged out"),
      action: () => write("DELETE", at`/users/${user.id}/logins/${login.id}`),
    });
  const nothing = t("There are no open logins.");
  return pagedTable({ name: t("Open logins"), nothing, cursor, key: (login) => login.id }, page, [
    [
      t("Open logins"),
      (login) => [
        row(time(login.created), login.current && badge(t("This login"), "info")),
        div({ class: "muted small" }, wayIn(login)),
      ],
    ],
    [t("Expires"), (login) => time(login.expires)],
    ["", end],
  ]);
}

/** @param {{ user: Api.User, own: boolean }} props */
function Logins({ user, own }) {
  const { cursor } = useAddress().params;
  const [generated, setGenerated] = useState(/** @type {string | null} */ (null));
  /** @type {import("../../lib/hooks.js").Loaded<[Api.LoginStatus, Api.Page<Api.OpenLogin>]>} */
  const loaded = useLoad(
    () =>
      Promise.all([
        get(at`/users/${user.id}/login-status`),
        get(at`/users/${user.id}/logins`, { cursor, limit: PAGE_SIZE }),
      ]),
    [user.id, cursor],
  );
  // One's own login would end before the password could be shown.
  const temporary =
    !own &&
    opens(
      t("Set a temporary password"),
      (close) => h(TemporaryPasswordForm, { user, onSet: setGenerated, close }),
      { icon: "key" },
    );
  return card(
    { title: t("Logins"), actions: [temporary, !!loaded.value?.[1].total && endAll(user)] },
    generated && shownOnce(generated),
    whenLoaded(loaded, ([{ lastLogin, temporaryPassword }, page]) => [
      temporaryPassword &&
        notice(
          "warn",
          t("The password is temporary"),
          t("The user must replace it at their next login."),
        ),
      facts([
        t("Last login"),
        lastLogin ? [time(lastLogin.time), div(null, muted(wayIn(lastLogin)))] : t("None recorded"),
      ]),
      openLogins(user, page, cursor),
    ]),
  );
}

/** @param {{ user: Api.User }} props */
export function LoginsCard({ user }) {
  const session = useSession();
  const own = session.userId === user.id;
  return own || session.can("users.manage") ? h(Logins, { key: user.id, user, own }) : null;
}
