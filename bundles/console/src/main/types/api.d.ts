// Every schema of the HTTP API, as Api.Name. Here are only shorter names, and what no schema says.
import type * as shapes from "../../../../../framework/client/src/main/js/types/shapes.js";

export as namespace Api;

export type { Page } from "../../../../../framework/client/src/main/js/types/pages.js";
export type * from "../../../../../framework/client/src/main/js/types/shapes.js";

export type Text = string | null;
export type Names = Record<string, string>;

/** The console makes some of its own, and a refused import adds its report's members. */
export type Problem = Pick<shapes.Problem, "detail" | "field"> &
  Partial<shapes.ImportReport> & { code: string };
/** Only the command line's has no user. */
export type Session = shapes.Session & { userId: string };
export type Job<T> = Omit<shapes.JobView, "result" | "problem"> & {
  result: T;
  problem: Problem | null;
};
/** What users, groups, roles and functions have in common. */
export type Entry = Pick<User, "id" | "name" | "alias" | "description" | "builtIn"> &
  Partial<Pick<User, "source">>;

// A schema that requests share makes members optional which every answer has.
export type PathRule = Omit<Required<shapes.PathRule>, "methods"> & { methods: Names };
export type Application = Omit<shapes.ApplicationView, "paths"> & { paths: PathRule[] };
export type Group = Omit<shapes.GroupView, "roles"> & { roles: Required<shapes.RoleForGroup>[] };

export type AuditEvent = shapes.Event;
export type CellProblem = shapes.ImportProblem;
export type Choice = shapes.StrategyChoice;
export type ConsolePage = shapes.ConsolePageView;
export type Edition = shapes.PackEdition;
export type EffectiveRole = shapes.EffectiveRoleView;
export type ListedGrant = shapes.GrantView;
export type Listener = shapes.ListenerStatus;
export type Pack = shapes.PackStatus;
export type Resource = shapes.ResourceView;
export type Role = shapes.RoleView;
export type SavedMappings = shapes.MappingList;
export type SettingsTest = shapes.SettingsTestResult;
export type Strategy = shapes.StrategyStatus;
export type SyncTest = shapes.SyncTestResult;
export type Trial = shapes.TrialResult;
export type User = shapes.UserView;
