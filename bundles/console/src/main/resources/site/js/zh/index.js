import { applications } from "./applications.js";
import { common } from "./common.js";
import { directory } from "./directory.js";
import { login } from "./login.js";
import { logins } from "./logins.js";
import { operations } from "./operations.js";
import { packs } from "./packs.js";
import { resources } from "./resources.js";
import { selection } from "./selection.js";
import { settings } from "./settings.js";
import { sources } from "./sources.js";
import { transfer } from "./transfer.js";

/** Simplified Chinese, by English phrase. */
export const zh = {
  ...common,
  ...directory,
  ...resources,
  ...packs,
  ...transfer,
  ...settings,
  ...sources,
  ...login,
  ...logins,
  ...operations,
  ...applications,
  ...selection,
};
