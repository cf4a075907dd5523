/** The API's codes that several pages put into words. */

/** @typedef {Record<string, import("../lib/i18n.js").Phrase>} Terms */

/** @type {Terms} */
export const KINDS = {
  USER: "User",
  GROUP: "Group",
  ROLE: "Role",
  EVERYONE: "Everyone",
  RESOURCE: "Resource",
};

/** @type {Terms} */
export const PERMISSIONS = { REFERENCE: "Reference", READ: "Read", WRITE: "Write", GRANT: "Grant" };

/** @type {Terms} */
export const POINTS = {
  authentication: "Login",
  resource: "Resource authorization",
  function: "Function authorization",
  listener: "Listener",
};
