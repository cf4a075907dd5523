import { call, get } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { useForm, useLoad } from "../lib/hooks.js";
import { t } from "../lib/i18n.js";
import { useSession } from "../lib/session.js";
import { pageHead } from "../ui/blocks.js";
import { FormDialog, opens } from "../ui/dialogs.js";
import { field } from "../ui/fields.js";
import { useMinLength } from "../ui/passwords.js";
import { whenLoaded } from "../ui/states.js";
import { UserDetails } from "./directory/user.js";

/** @param {{ close: () => void }} props */
function PasswordForm({ close }) {
  const session = useSession();
  const { values, bind } = useForm({ oldPassword: "", newPassword: "", repeated: "" });
  const length = useMinLength();
  const { repeated, ...body } = values;
  async function submit() {
    if (repeated !== body.newPassword) throw new Error(t("The two new passwords differ."));
    length.check(body.newPassword);
    await call("PUT", "/me/password", { body });
    session.end();
  }
  return h(
    FormDialog,
    { title: t("Change password"), close, submit },
    field(t("Current password"), bind("oldPassword"), {
      type: "password",
      required: true,
      autocomplete: "current-password",
    }),
    field(t("New password"), bind("newPassword"), {
      type: "password",
      required: true,
      autocomplete: "new-password",
      hint: `${t("All your logins end, this one too.")} ${length.hint}`,
    }),
    field(t("New password again"), bind("repeated"), {
      type: "password",
      required: true,
      autocomplete: "new-password",
    }),
  );
}

export function AccountPage() {
  /** @type {import("../lib/hooks.js").Loaded<Api.User>} */
  const me = useLoad(() => get("/me"), []);
  return [
    pageHead(
      t("My account"),
      t("Your roles decide what you see here."),
      opens(t("Change password"), (close) => h(PasswordForm, { close }), { icon: "key" }),
    ),
    whenLoaded(me, (user) => h(UserDetails, { user })),
  ];
}
