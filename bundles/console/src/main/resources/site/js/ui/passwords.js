import { useEffect, useState } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { loginOptions } from "../lib/session.js";

/** The length that a new password needs, as a hint and as a check. The host has the last word. */
export function useMinLength() {
  const [count, setCount] = useState(1);
  useEffect(() => {
    loginOptions().then(
      (options) => setCount(options.minPasswordLength),
      () => setCount(1),
    );
  }, []);
  return {
    hint: count > 1 ? t("At least {count} characters.", { count }) : "",
    /** @param {string} password */
    check(password) {
      if ([...password].length < count)
        throw new Error(t("The password must have at least {count} characters.", { count }));
    },
  };
}
