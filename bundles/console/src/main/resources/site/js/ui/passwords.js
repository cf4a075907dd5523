import { useEffect, useState } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { loginOptions } from "../lib/session.js";

/** What a new password needs; empty if the host asks for nothing, or has not answered. */
export function useLengthHint() {
  const [count, setCount] = useState(1);
  useEffect(() => {
    loginOptions().then(
      (options) => setCount(options.minPasswordLength),
      () => setCount(1),
    );
  }, []);
  return count > 1 ? t("At least {count} characters.", { count }) : "";
}
