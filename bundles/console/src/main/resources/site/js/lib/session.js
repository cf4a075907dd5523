import { call, get, setLogin } from "./api.js";
import { createContext, useContext } from "./dom.js";

/**
 * Who is logged in. It decides only what is shown: the host checks every request itself.
 * @typedef {{ userId: string, name: string, admin: boolean, can: (suffix: string) => boolean }} Session
 */

/** Remembers that a cookie was set, which scripts cannot see; that saves a question. */
const HINT = "gatehouse.signed-in";

export const SessionContext = createContext(
  /** @type {Session & { end: (provider?: string | null) => void }} */ ({}),
);

export const useSession = () => useContext(SessionContext);

/** @returns {Promise<Api.LoginOptions>} */
export const loginOptions = () => get("/login-options");

/** @returns {Promise<Session | null>} */
export async function resume() {
  if (!localStorage.getItem(HINT) && !(await loginOptions()).signedIn) return null;
  /** @type {[Api.Session, Api.Page<string>]} */
  const [session, functions] = await Promise.all([get("/sessions/current"), get("/me/functions")]);
  setLogin(session);
  localStorage.setItem(HINT, "true");
  return { ...session, can: (suffix) => functions.items.includes(`gatehouse.${suffix}`) };
}

/** @param {{ userName: string, password: string, newPassword?: string } | { ticket: string }} credentials */
export async function logIn(credentials) {
  await call("POST", "/sessions", { body: { ...credentials, cookie: true } });
  localStorage.setItem(HINT, "true");
  return resume();
}

/**
 * @param {string} ticket
 * @param {string} referrer the page that sent the browser, if it is known
 * @returns {Promise<Api.TicketPreview>}
 */
export function previewTicket(ticket, referrer) {
  const origin = referrer ? new URL(referrer).origin : null;
  return call("POST", "/tickets/preview", { body: { ticket, origin } });
}

export function forget() {
  localStorage.removeItem(HINT);
}
