import { followLogin, host, otherLoginAdvice, tabs } from "../lib/api.js";
import { useEffect, useState } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { notice, press } from "./blocks.js";

/** Says so while the browser's login belongs to someone other than this tab was opened for. */
export function OtherLoginNotice() {
  const [name, setName] = useState(/** @type {string | null} */ (null));
  useEffect(() => {
    /** @param {Event} event */
    const show = (event) => setName(/** @type {CustomEvent<string | null>} */ (event).detail);
    // If the host does not answer now, the next write asks again.
    const ask = () => followLogin().catch(() => {});
    host.addEventListener("other-login", show);
    tabs.addEventListener("message", ask);
    return () => {
      host.removeEventListener("other-login", show);
      tabs.removeEventListener("message", ask);
    };
  }, []);
  return (
    name !== null &&
    notice("warn", t("Another tab has logged in as {name}", { name }), [
      otherLoginAdvice(),
      " ",
      press(t("Continue as {name}", { name }), () => location.reload()),
    ])
  );
}
