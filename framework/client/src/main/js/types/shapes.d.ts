// Generated from the HTTP API's OpenAPI document by "npm run typings". Do not edit.
// After a merge conflict here, take either side and generate it again.

export interface AccessEntry {
  userId: string;
  userName: string;
  userAlias: string | null;
  resourceId: string;
  resourceName: string;
  resourceType: string;
  resourcePath: string;
  basis: "ADMINISTRATOR" | "OWNER" | "GRANT" | "NO_GRANT" | "UNKNOWN_USER" | "DISABLED_USER" | "NO_ROLE" | "UNKNOWN_RESOURCE" | "STRATEGY" | "STRATEGY_FAILED";
  decidedBy: string;
  reason: string;
}

export interface AdminPassword {
  password?: string | null;
}

export interface Answer {
  allowed: boolean;
  decidedBy: string;
  reason: string;
}

export interface ApplicationChange {
  name?: string | null;
  url?: string | null;
  resourceId?: string | null;
  paths?: readonly PathRule[] | null;
  methods?: Readonly<Record<string, "REFERENCE" | "READ" | "WRITE" | "GRANT">> | null;
  lenientSlashes?: boolean | null;
}

export interface ApplicationLink {
  id: string;
  name: string;
  url: string;
}

export interface ApplicationView {
  id: string;
  name: string;
  url: string;
  resourceId: string;
  paths: PathRule[];
  methods: Record<string, "REFERENCE" | "READ" | "WRITE" | "GRANT">;
  lenientSlashes: boolean;
  resourceNames: Record<string, string>;
}

export interface BulkChange {
  userIds?: readonly string[] | null;
  names?: string | null;
  skipUnknown?: boolean;
  approval?: string | null;
  enabled?: boolean | null;
  moveToGroupId?: string | null;
  addGroupIds?: readonly string[] | null;
  removeGroupIds?: readonly string[] | null;
  addRoleIds?: readonly string[] | null;
  removeRoleIds?: readonly string[] | null;
}

export interface BulkReport {
  applied: boolean;
  approval: string | null;
  changed: number;
  users: UserOutcome[];
  unknown: string[];
  refusals: UserRefusal[];
  groupNames: Record<string, string>;
  roleNames: Record<string, string>;
}

export interface Change {
  kind: "GROUP" | "ROLE" | "USER";
  id: string;
  name: string;
  action: "CREATE" | "UPDATE" | "DISABLE" | "DELETE";
  fields: FieldChange[];
}

export interface Check {
  userId: string;
  resourceId: string;
  permission: "REFERENCE" | "READ" | "WRITE" | "GRANT";
  context?: Readonly<Record<string, string>> | null;
}

export interface ColumnPreview {
  header: string;
  field: string | null;
  samples: string[];
}

export interface Comparison {
  compared: number;
  agreed: number;
  gained: number;
  lost: number;
  failed: number;
  gains: Difference[];
  losses: Difference[];
  failures: Difference[];
  truncated: boolean;
}

export interface ConsolePageView {
  id: string;
  titles: Record<string, string>;
  revision: string;
}

export interface Counts {
  created: number;
  updated: number;
  unchanged: number;
  disabled: number;
  deleted: number;
}

export interface CreatedServiceToken {
  token: string;
  id: string;
  label: string;
  userId: string;
  userName: string | null;
  created: string;
  expires: string | null;
}

export interface Credentials {
  userName?: string | null;
  password?: string | null;
  newPassword?: string | null;
  ticket?: string | null;
  address?: string | null;
  cookie?: boolean;
}

export interface DiffReport {
  className: string;
  users: number;
  resources: number;
  possible: number;
  sampled: boolean;
  stopped: string | null;
  comparison: Comparison;
}

export interface DiffRequest {
  className: string;
  maxChecks?: number | null;
}

export interface Difference {
  userId: string;
  userName: string;
  resourceId: string;
  resourcePath: string;
  permission: "REFERENCE" | "READ" | "WRITE" | "GRANT";
  currentReason: string;
  candidateReason: string;
  times: number;
}

export interface EffectiveRoleView {
  role: Role;
  direct: boolean;
  groupChains: string[][];
  groupNames: Record<string, string>;
}

export interface Event {
  id: number;
  time: string;
  node: string;
  actor: string;
  actorName: string | null;
  action: string;
  target: string;
  targetName: string | null;
  detail: string;
  namedDetail: string;
}

export interface Explanation {
  allowed: boolean;
  decidedBy: string;
  reason: string;
  basis: "ADMINISTRATOR" | "OWNER" | "GRANT" | "NO_GRANT" | "UNKNOWN_USER" | "DISABLED_USER" | "NO_ROLE" | "UNKNOWN_RESOURCE" | "STRATEGY" | "STRATEGY_FAILED";
  holders: Step[];
  grant: Grant | null;
  resources: Step[];
  inheritanceOffAt: Step | null;
}

export interface FieldChange {
  field: string;
  before: string | null;
  after: string | null;
}

export interface FilePreview {
  sheets: SheetPreview[];
}

export interface Finding {
  code: string;
  table: string;
  problem: string;
  mend: string;
}

export interface FunctionCheck {
  userId: string;
  functionId: string;
}

export interface FunctionNode {
  id: string;
  parentId: string | null;
  name: string;
  alias: string | null;
  description: string | null;
  systemId: string | null;
  builtIn: boolean;
}

export interface FunctionPatch {
  parentId?: string | null;
  name?: string | null;
  alias?: string | null;
  description?: string | null;
  systemId?: string | null;
}

export interface Grant {
  to: "USER" | "ROLE" | "GROUP" | "EVERYONE";
  id?: string | null;
  permission: "REFERENCE" | "READ" | "WRITE" | "GRANT";
  descend?: boolean;
}

export interface GrantView {
  to: "USER" | "ROLE" | "GROUP" | "EVERYONE";
  id: string | null;
  name: string | null;
  permission: "REFERENCE" | "READ" | "WRITE" | "GRANT";
  descend: boolean;
  inherited: boolean;
  resourceId: string;
  resourcePath: string;
}

export interface GroupPatch {
  parentId?: string | null;
  name?: string | null;
  alias?: string | null;
  description?: string | null;
  code?: string | null;
  roles?: readonly RoleForGroup[] | null;
}

export interface GroupToCreate {
  id?: string | null;
  parentId?: string | null;
  name: string;
  alias?: string | null;
  description?: string | null;
  code?: string | null;
  roles?: readonly RoleForGroup[] | null;
}

export interface GroupView {
  id: string;
  parentId: string | null;
  name: string;
  alias: string | null;
  description: string | null;
  code: string | null;
  roles: RoleForGroup[];
  roleNames: Record<string, string>;
  childCount: number;
  userCount: number;
  builtIn: boolean;
  source: string | null;
}

export interface Health {
  status: string;
}

export interface IdChanges {
  added: string[];
  removed: string[];
}

export interface ImportMapping {
  sheet: string | null;
  columns: Record<string, string>;
  enabledWords: string[];
  disabledWords: string[];
}

export interface ImportProblem {
  code: string;
  sheet: string | null;
  row: number | null;
  column: string | null;
  cell: string | null;
  message: string;
}

export interface ImportReport {
  applied: boolean;
  users: Counts;
  groups: Counts;
  roles: Counts;
  newFunctionIds: string[];
  changeCount: number;
  errorCount: number;
  warningCount: number;
  changes: Change[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
  approval: string | null;
}

export interface JobView {
  id: string;
  kind: string;
  state: "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELLED";
  phase: string;
  done: number;
  total: number;
  secondsLeft: number | null;
  result: unknown;
  problem: Problem | null;
}

export interface ListenerStatus {
  name: string;
  state: "CURRENT" | "BEHIND" | "FAILING" | "ABSENT";
  lagEvents: number;
  lagSeconds: number;
  node: string | null;
  failure: string | null;
}

export interface LoginFlowView {
  id: string;
  titles: Record<string, string>;
  url: string;
}

export interface LoginOptions {
  signedIn: boolean;
  flows: LoginFlowView[];
  minPasswordLength: number;
}

export interface LoginRecord {
  time: string;
  method: string;
  address: string | null;
}

export interface LoginStatus {
  lastLogin: LoginRecord | null;
  temporaryPassword: boolean;
}

export interface MappingInput {
  sheet?: string | null;
  columns?: Readonly<Record<string, string>> | null;
  enabledWords?: readonly string[] | null;
  disabledWords?: readonly string[] | null;
}

export interface MappingList {
  mappings: Record<string, ImportMapping>;
}

export interface NewApplication {
  id?: string | null;
  name: string;
  url: string;
  resourceId: string;
  paths?: readonly PathRule[] | null;
  methods?: Readonly<Record<string, "REFERENCE" | "READ" | "WRITE" | "GRANT">> | null;
  lenientSlashes?: boolean;
}

export interface NewFunction {
  id?: string | null;
  parentId?: string | null;
  name: string;
  alias?: string | null;
  description?: string | null;
  systemId?: string | null;
}

export interface NewMembers {
  userIds?: readonly string[] | null;
  names?: string | null;
  skipUnknown?: boolean;
  approval?: string | null;
}

export interface NewServiceToken {
  userId: string;
  label: string;
  expires?: string | null;
}

export interface NewSession {
  token?: string | null;
  csrfToken?: string | null;
  userId: string;
  expires: string;
}

export interface NewSyncJob {
  id: string;
  type: string;
  source?: string | null;
  settings: Readonly<Record<string, string>>;
  schedule?: string | null;
  timeZone?: string | null;
  enabled?: boolean | null;
  vanished?: "DISABLE" | "DELETE" | "KEEP" | null;
  disableLimitPercent?: number | null;
  disableAllowance?: number | null;
  timeoutSeconds?: number | null;
}

export interface NewTicket {
  userId?: string | null;
  userName?: string | null;
}

export interface Observation {
  ok: boolean;
  label: string;
  text: string;
}

export interface OpenLogin {
  id: string;
  created: string;
  expires: string;
  method: string | null;
  address: string | null;
  current: boolean;
}

export interface PackEdition {
  version: string;
  checksum: string;
  fileName: string;
  priority: number;
  deployedAt: string;
  deployedBy: string;
}

export interface PackOnNode {
  node: string;
  version: string | null;
  checksum: string | null;
  error: string | null;
}

export interface PackRouteView {
  pack: string | null;
  method: string;
  path: string;
  access: WebAccess;
}

export interface PackSetting {
  key: string;
  value: string | null;
  secret: boolean;
}

export interface PackSettingsPatch {
  set?: Readonly<Record<string, string>> | null;
  remove?: readonly string[] | null;
}

export interface PackSettingsTest {
  set?: Readonly<Record<string, string>> | null;
  remove?: readonly string[] | null;
  inputs?: Readonly<Record<string, string>> | null;
}

export interface PackStatus {
  name: string;
  version: string | null;
  state: "STARTING" | "WAITING" | "FAILED" | "SHADOW" | "ACTIVE" | "DEGRADED" | "STOPPED";
  error: string | null;
  waitingFor: string[];
  deployed: PackEdition | null;
  attempted: PackEdition | null;
  shadow: PackEdition | null;
  history: PackEdition[];
  inForce: string[];
  strayThreads: string[];
  nodes: PackOnNode[];
  trials: TrialResult[];
  promoted: string | null;
}

export interface PackVerification {
  name: string;
  version: string | null;
  checksum: string | null;
  resolves: boolean;
  problems: string[];
}

export interface PasswordChange {
  oldPassword: string;
  newPassword: string;
}

export interface PathRule {
  prefix: string;
  resourceId?: string | null;
  anonymous?: boolean;
  methods?: Record<string, "REFERENCE" | "READ" | "WRITE" | "GRANT"> | null;
}

export interface PointExtension {
  className: string;
  pack: string | null;
  hangingCalls: number;
}

export interface PointStatus {
  id: string;
  type: string;
  mode: "ONE" | "ALL";
  deadlineMillis: number;
  owner: string | null;
  serving: PointExtension[];
}

export interface Problem {
  type: string;
  title: string;
  status: number;
  code: "INVALID" | "TOO_LONG" | "UNAUTHENTICATED" | "LOGIN_FAILED" | "FORBIDDEN" | "ESCALATION" | "NOT_FOUND" | "METHOD_NOT_ALLOWED" | "DUPLICATE_ID" | "DUPLICATE_NAME" | "CYCLE" | "BUILT_IN" | "NOT_EMPTY" | "LAST_ADMINISTRATOR" | "CONFLICT" | "CANCELLED" | "TOO_LARGE" | "PACK_REJECTED" | "DATA_REJECTED" | "THROTTLED" | "INTERNAL" | "UNAVAILABLE" | "PRECONDITION_FAILED" | "PASSWORD_CHANGE_REQUIRED";
  detail: string;
  field?: string | null;
}

export interface ProxySnippets {
  nginx: string;
  caddy: string;
}

export interface ResourceChange {
  name?: string | null;
  parentId?: string | null;
  ownerId?: string | null;
  inherits?: boolean | null;
}

export interface ResourceRequest {
  id?: string | null;
  name: string;
  parentId?: string | null;
  type?: string | null;
  ownerId?: string | null;
  inherits?: boolean | null;
  grants?: readonly Grant[] | null;
}

export interface ResourceView {
  id: string;
  name: string;
  type: string;
  path: string;
  parentId: string | null;
  ancestorIds: string[];
  ownerId: string | null;
  ownerName: string | null;
  inherits: boolean;
  hasChildren: boolean;
}

export interface Role {
  id: string;
  name: string;
  alias: string | null;
  description: string | null;
  groupId: string | null;
  systemId: string | null;
  functionIds: string[];
}

export interface RoleForGroup {
  roleId: string;
  descend?: boolean;
}

export interface RolePatch {
  name?: string | null;
  alias?: string | null;
  description?: string | null;
  groupId?: string | null;
  systemId?: string | null;
  functionIds?: readonly string[] | null;
}

export interface RoleToCreate {
  id?: string | null;
  name: string;
  alias?: string | null;
  description?: string | null;
  groupId?: string | null;
  systemId?: string | null;
  functionIds?: readonly string[] | null;
}

export interface RoleView {
  id: string;
  name: string;
  alias: string | null;
  description: string | null;
  groupId: string | null;
  systemId: string | null;
  functionIds: string[];
  groupName: string | null;
  userCount: number;
  groupCount: number;
  builtIn: boolean;
  source: string | null;
}

export interface ServiceToken {
  id: string;
  label: string;
  userId: string;
  userName: string | null;
  created: string;
  expires: string | null;
}

export interface Session {
  kind: "LOGIN" | "SERVICE_TOKEN" | "OPERATOR" | "PACK" | "SYSTEM";
  userId: string | null;
  name: string;
  admin: boolean;
  csrfToken: string;
}

export interface SettingsForm {
  settings: SourceSetting[];
  testInputs: SourceSetting[];
}

export interface SettingsTestResult {
  ok: boolean;
  started: boolean;
  findings: Observation[];
}

export interface ShadowReport {
  className: string;
  pack: string | null;
  since: string;
  dropped: number;
  pending: number;
  comparison: Comparison;
}

export interface SheetPreview {
  sheet: string | null;
  table: string | null;
  row: number;
  columns: ColumnPreview[];
}

export interface ShownTicket {
  ticket: string;
  origin?: string | null;
}

export interface SourceSetting {
  key: string;
  kind: "TEXT" | "LONG_TEXT" | "NUMBER" | "FLAG" | "CHOICE" | "SECRET";
  label: string;
  description: string;
  required: boolean;
  connection: boolean;
  defaultValue: string | null;
  choices: string[];
}

export interface SourceType {
  name: string;
  label: string;
  settings: SourceSetting[];
}

export interface Step {
  kind: "USER" | "GROUP" | "ROLE" | "RESOURCE";
  id: string;
  name: string;
}

export interface StrategyCandidate {
  className: string;
  pack: string;
  version: string;
}

export interface StrategyChoice {
  className: string;
  source: "OPERATOR" | "MODULE" | "XML" | "DEFAULT";
  by: string | null;
  since: string | null;
}

export interface StrategyClass {
  className: string;
}

export interface StrategyStatus {
  point: string;
  inForce: StrategyChoice;
  pack: string | null;
  problem: string | null;
  overrides: StrategyChoice[];
  candidates: StrategyCandidate[];
  warning: string | null;
  shadow: string | null;
}

export interface StrayThread {
  pack: string;
  version: string;
  thread: string;
}

export interface SyncJob {
  id: string;
  type: string;
  source: string;
  settings: Record<string, string>;
  secrets: Record<string, string>;
  schedule: string | null;
  timeZone: string;
  enabled: boolean;
  vanished: "DISABLE" | "DELETE" | "KEEP";
  disableLimitPercent: number;
  disableAllowance: number;
  timeoutSeconds: number;
  nextRun: string | null;
  lastRun: SyncRun | null;
  awaitingApproval: number | null;
}

export interface SyncJobEdit {
  settings?: Readonly<Record<string, string>> | null;
  schedule?: string | null;
  timeZone?: string | null;
  enabled?: boolean | null;
  vanished?: "DISABLE" | "DELETE" | "KEEP" | null;
  disableLimitPercent?: number | null;
  disableAllowance?: number | null;
  timeoutSeconds?: number | null;
}

export interface SyncPreview {
  report: SyncReport;
  changes: Change[];
}

export interface SyncReport {
  outcome: "RUNNING" | "APPLIED" | "UNCHANGED" | "NEEDS_APPROVAL" | "REJECTED" | "FAILED" | "CANCELLED" | "INTERRUPTED";
  message: string;
  counts: Record<string, Counts>;
  changeCount: number;
  losingAccess: number;
  errorCount: number;
  errors: string[];
  warningCount: number;
  warnings: string[];
}

export interface SyncRun {
  jobId: string;
  number: number;
  trigger: "SCHEDULE" | "MANUAL" | "APPROVAL" | "TAKEOVER";
  actor: string;
  node: string;
  started: string;
  ended: string | null;
  approves: number | null;
  approvable: boolean;
  report: SyncReport;
}

export interface SyncTest {
  jobId?: string | null;
  type?: string | null;
  settings?: Readonly<Record<string, string>> | null;
}

export interface SyncTestResult {
  ok: boolean;
  message: string;
  userNames: string[];
  warnings: string[];
}

export interface TemporaryPassword {
  password?: string | null;
}

export interface Ticket {
  ticket: string;
  userId: string;
  expires: string;
}

export interface TicketPreview {
  userName: string;
  confirm: boolean;
}

export interface TrialResult {
  point: string;
  className: string;
  inPlaceOf: string | null;
  asked: number;
  madeUp: boolean;
  gained: number;
  lost: number;
  failed: number;
  cause: string | null;
}

export interface UncollectedVersion {
  pack: string;
  version: string;
  stoppedAt: string;
  holders: string[];
}

export interface UserOutcome {
  id: string;
  name: string;
  alias: string | null;
  source: string | null;
  changed: boolean;
  enabled: boolean | null;
  keptDisabled: boolean;
  groups: IdChanges;
  roles: IdChanges;
  effectiveRoles: IdChanges;
  keptRoleIds: string[];
}

export interface UserPatch {
  name?: string | null;
  alias?: string | null;
  description?: string | null;
  password?: string | null;
  enabled?: boolean | null;
  extended?: string | null;
  groupIds?: readonly string[] | null;
  roleIds?: readonly string[] | null;
  removePassword?: boolean;
  attributes?: Readonly<Record<string, string | readonly string[] | null>> | null;
}

export interface UserRefusal {
  userId: string;
  userName: string;
  code: "INVALID" | "TOO_LONG" | "UNAUTHENTICATED" | "LOGIN_FAILED" | "FORBIDDEN" | "ESCALATION" | "NOT_FOUND" | "METHOD_NOT_ALLOWED" | "DUPLICATE_ID" | "DUPLICATE_NAME" | "CYCLE" | "BUILT_IN" | "NOT_EMPTY" | "LAST_ADMINISTRATOR" | "CONFLICT" | "CANCELLED" | "TOO_LARGE" | "PACK_REJECTED" | "DATA_REJECTED" | "THROTTLED" | "INTERNAL" | "UNAVAILABLE" | "PRECONDITION_FAILED" | "PASSWORD_CHANGE_REQUIRED";
  detail: string;
}

export interface UserToCreate {
  id?: string | null;
  name: string;
  alias?: string | null;
  description?: string | null;
  password?: string | null;
  enabled: boolean;
  extended?: string | null;
  attributes?: Readonly<Record<string, string | readonly string[] | null>> | null;
  groupIds?: readonly string[] | null;
  roleIds?: readonly string[] | null;
}

export interface UserView {
  id: string;
  name: string;
  alias: string | null;
  description: string | null;
  enabled: boolean;
  extended: string | null;
  attributes: Record<string, string | string[]>;
  groupIds: string[];
  roleIds: string[];
  groupNames: Record<string, string>;
  roleNames: Record<string, string>;
  active: boolean;
  hasPassword: boolean;
  builtIn: boolean;
  source: string | null;
}

export interface VisibleResource {
  id: string;
  name: string;
  type: string;
}

export interface WebAccess {
  level: "ANYONE" | "SIGNED_IN" | "SERVICE_TOKEN" | "ADMINS";
  functionId: string | null;
}
