// Every operation against a real host. It runs in Node and in a browser, so it imports nothing else.
/** @import { ErrorCode, Page, Permissions, Resources, Tokens, UserManagerService } from "gatehouse-client" */
import { allItems, GatehouseClient, GatehouseError } from "gatehouse-client";

const PASSWORD = "a-long-first-password";
const NEW_PASSWORD = "密码-a-second-password";
const AWKWARD = "a/b\\c %2F+?#&=..'\"<门>😀";

/** @type {(actual: unknown, expected: unknown) => void} */
const equal = (actual, expected) => {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted}, got ${got}`);
};

/** @type {(actual: object | null, expected: object) => void} */
const has = (actual, expected) => {
  for (const [name, value] of Object.entries(expected)) {
    equal([name, actual && Reflect.get(actual, name)], [name, value]);
  }
};

/** @type {(code: ErrorCode, call: Promise<unknown>) => Promise<void>} */
const refused = async (code, call) =>
  equal(
    await call.then(
      () => "accepted",
      (e) => (e instanceof GatehouseError ? e.code : `${e}`),
    ),
    code,
  );

/** @type {(list: Promise<Page<{ id: string }> | { id: string }[]>) => Promise<string[]>} */
const ids = async (list) => {
  const found = await list;
  return (Array.isArray(found) ? found : found.items).map((entry) => entry.id);
};

/**
 * Runs the scenario, and returns the names of the operations it called.
 * @param {string} url
 * @param {string} adminPassword
 * @param {string} run starts every id and name, so that runs can share a host
 */
export async function scenario(url, adminPassword, run) {
  /** @type {Set<string>} */
  const called = new Set();
  /** @type {<T extends object>(service: T) => T} */
  const recording = (service) =>
    new Proxy(service, {
      get(target, name) {
        called.add(String(name));
        return Reflect.get(target, name);
      },
    });

  const host = GatehouseClient.of(url).withTimeout(120_000);
  const { client, token } = await host.logIn("admin", adminPassword);
  const directory = recording(client.directory());
  await listedOperations(directory, host, run);
  await furtherOperations(directory, run);
  await oddIds(directory, run);

  const role = await directory.addRole({
    name: `${run} portal`,
    functionIds: ["gatehouse.tickets.issue", "gatehouse.logins.relay"],
  });
  const user = await directory.addUser({
    name: `${run} portal`,
    password: PASSWORD,
    roleIds: [role.id],
  });
  await catalog(recording(client.resources()), recording(client.permissions()), user.id, run);
  await conditionalWrites(client, recording(client.tagged()), run);
  await credentials(host, recording(client.tokens()), user, recording);
  await fetch(`${url}/api/v1/users/${user.id}/temporary-password`, {
    method: "PUT",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify({ password: PASSWORD }),
  });
  await refused("PASSWORD_CHANGE_REQUIRED", host.logIn(user.name, PASSWORD));
  has(await host.replaceTemporaryPassword(user.name, PASSWORD, NEW_PASSWORD), { userId: user.id });
  await client.logOut();
  await refused("UNAUTHENTICATED", directory.getCurrentUser());
  return [...called].sort();
}

/** @type {(client: GatehouseClient, tagged: import("gatehouse-client").TaggedReads, run: string) => Promise<void>} */
async function conditionalWrites(client, tagged, run) {
  const id = `${run}-tagged`;
  await client.directory().addRole({ id, name: id });
  await client.directory().addDepartment({ id, name: id });
  await client.directory().addUser({ id, name: id });
  await client.resources().createResource({ id, name: id });
  /** @type {(read: Promise<{ etag: string }>, write: (copy: GatehouseClient) => Promise<unknown>) => Promise<void>} */
  const once = async (read, write) => {
    const copy = client.withIfMatch((await read).etag);
    await write(copy);
    await refused("PRECONDITION_FAILED", write(copy));
  };
  const grants = [/** @type {const} */ ({ to: "ROLE", id, permission: "READ", descend: false })];
  await once(tagged.user(id), (copy) => copy.directory().assignRolesToUser(id, [id]));
  await once(tagged.group(id), (copy) => copy.directory().assignUsersToGroup(id, [id]));
  await once(tagged.role(id), (copy) => copy.directory().assignUsersToRole(id, []));
  await once(tagged.grants(id), (copy) => copy.resources().setGrants(id, grants));
  equal((await tagged.grants(id)).value, grants);
}

/** @type {(directory: UserManagerService, host: GatehouseClient, run: string) => Promise<void>} */
async function listedOperations(directory, host, run) {
  has(await directory.getCurrentUser(), { id: "admin" });
  const sales = await directory.createDepartment(
    "DEPARTMENT",
    `${run} Sales`,
    "销售部",
    "Sells",
    "S1",
  );
  const east = await directory.createDepartment(sales, `${run} East`, null, null, null);
  has(await directory.getDepartmentById(sales), {
    parentId: "DEPARTMENT",
    alias: "销售部",
    description: "Sells",
    code: "S1",
  });
  await directory.updateDepartment(sales, "Selling", null, "S2");
  has(await directory.getDepartmentByName(`${run} SALES`), {
    id: sales,
    alias: "Selling",
    description: null,
    code: "S2",
  });

  const role = await directory.createRole(`${run} Viewers`, "查看者", "Views", sales);
  has(await directory.getRoleById(role), { alias: "查看者", description: "Views", groupId: sales });
  await directory.updateRole(role, null, "Reads");
  has(await directory.getRoleByName(`${run} viewers`), {
    id: role,
    alias: null,
    description: "Reads",
  });

  const name = `${run}-analyst`;
  const user = await directory.createUser(east, name, "分析师", "Analyses", PASSWORD, false);
  has(await directory.getUserById(user), {
    alias: "分析师",
    description: "Analyses",
    enabled: false,
    groupIds: [east],
  });
  await directory.updateUser(user, "Analyst", null, null, true);
  has(await directory.getUserByName(name.toUpperCase()), {
    id: user,
    alias: "Analyst",
    description: null,
    enabled: true,
  });
  await refused("DUPLICATE_NAME", directory.createUser(null, name, null, null, null, true));

  await directory.assignRolesToDepartment(sales, [{ roleId: role, descend: true }]);
  has((await directory.getEffectiveRoles(user))[0], {
    direct: false,
    groupChains: [[east, sales]],
  });
  const login = await host.logIn(name, PASSWORD);
  await refused("FORBIDDEN", login.client.directory().deleteRole(role));
  await directory.assignDepartmentsToRole(role, [east]);
  equal(await ids(directory.getDepartmentsOfRole(role)), [east]);
  await directory.assignDepartmentsToUser(user, [sales, east]);
  has(await directory.getDefaultDepartment(user, "DEPARTMENT"), { id: sales });
  await directory.editUser(user, { attributes: { phone: "1", sites: ["Oslo"] } });
  has(await directory.editUser(user, { attributes: { phone: null } }), {
    attributes: { sites: ["Oslo"] },
  });
  await directory.assignRolesToUser(user, [role]);
  await refused("NOT_FOUND", directory.assignRolesToUser(user, ["missing"]));
  equal(await ids(directory.getUsersOfRole(role)), [user]);
  await directory.assignUsersToRole(role, []);
  await directory.assignUsersToGroup(east, []);
  has(await directory.getUserById(user), { groupIds: [sales], roleIds: [] });

  await refused("NOT_EMPTY", directory.deleteDepartment(sales));
  await refused("BUILT_IN", directory.deleteRole("ADMINS"));
  await directory.deleteUser(user);
  await directory.deleteRole(role);
  await directory.deleteDepartment(east);
  equal(
    [
      await directory.getUserById(user),
      await directory.getRoleById(role),
      await directory.getDepartmentById(east),
    ],
    [null, null, null],
  );
  await refused("NOT_FOUND", directory.getDefaultDepartment(user, "DEPARTMENT"));
}

/** @type {(directory: UserManagerService, run: string) => Promise<void>} */
async function furtherOperations(directory, run) {
  const id = `${run} ${AWKWARD}`;
  await directory.addFunction({ id, name: id });
  await directory.editFunction(id, { alias: "Export" });
  has(await directory.getFunctionById(id), { alias: "Export", builtIn: false });
  await directory.addRole({ id, name: id });
  has(await directory.editRole(id, { systemId: "reports" }), { systemId: "reports" });
  await directory.assignFunctionsToRole(id, [id]);
  equal(await ids(directory.searchRoles({ text: run, functionId: id })), [id]);

  await directory.addDepartment({ id, name: id });
  const child = (await directory.addDepartment({ name: `${run} child` })).id;
  await directory.moveDepartment(child, id);
  await refused("CYCLE", directory.editDepartment(id, { parentId: child }));
  equal(await ids(directory.getChildDepartments(id)), [child]);
  equal(await ids(directory.getAncestorDepartments(child)), [id, "DEPARTMENT"]);
  equal(await ids(directory.searchDepartments({ text: id })), [id]);

  await directory.addUser({ id, name: id });
  const other = (await directory.addUser({ name: `${run} other`, groupIds: [child] })).id;
  has(await directory.editUser(id, { extended: "{}" }), { extended: "{}", enabled: true });
  has(await directory.getUserByName(id), { id });
  await directory.addUserToGroup(id, id);
  await directory.addRoleToUser(id, id);
  equal(await ids(directory.getEffectiveFunctions(id)), [id]);
  equal(await ids(directory.getUsersOfDepartment(id)), [id]);
  const walked = [];
  for await (const user of allItems(({ cursor }) =>
    directory.searchUsers({ groupId: id, subgroups: true, enabled: true }, { cursor, limit: 1 }),
  )) {
    walked.push(user.id);
  }
  equal(walked, [id, other]);
  await directory.removeRoleFromUser(id, id);
  await directory.removeUserFromGroup(id, id);
  has(await directory.getUserById(id), { groupIds: ["DEPARTMENT"], roleIds: [] });
  await directory.deleteFunction(id);
  equal(
    (await ids(directory.getFunctions())).filter((each) => each === id || each === "gatehouse"),
    ["gatehouse"],
  );
}

/** @type {(directory: UserManagerService, run: string) => Promise<void>} */
async function oddIds(directory, run) {
  for (const id of [
    "",
    ".",
    "..",
    "%",
    "a;b",
    "\0",
    "\n",
    "\ud800",
    "x".repeat(20_000),
    `${run} nobody`,
  ]) {
    equal([await directory.getUserById(id), await directory.getUserByName(id)], [null, null]);
    await refused("NOT_FOUND", directory.getUsersOfRole(id));
    await refused("NOT_FOUND", directory.removeRoleFromUser("admin", id));
  }
}

/** @type {(resources: Resources, permissions: Permissions, userId: string, run: string) => Promise<void>} */
async function catalog(resources, permissions, userId, run) {
  const folder = `${run} ${AWKWARD}`;
  await resources.createResource({ id: folder, name: run, type: "FOLDER" });
  const report = (await resources.createResource({ name: "Draft" })).id;
  await resources.renameResource(report, `${run} report`);
  has(await resources.moveResource(report, folder), { path: `/${run}/${run} report` });
  equal(await ids(resources.getChildren(folder)), [report]);
  equal(await ids(resources.searchResources(`${run} REPORT`)), [report]);

  await resources.setGrants(folder, [{ to: "USER", id: userId, permission: "READ" }]);
  await resources.setGrants(folder, await resources.getGrants(folder));
  const grant = { to: "USER", id: userId, permission: "READ", descend: false };
  has((await resources.getEffectiveGrants(report))[0], {
    grant,
    holderName: `${run} portal`,
    inherited: true,
    resourceId: folder,
  });
  has(await permissions.check(userId, report, "READ"), { allowed: true, decidedBy: "built-in" });
  const verdicts = await permissions.checkAll([
    { userId, resourceId: report, permission: "WRITE" },
    { userId, resourceId: folder, permission: "READ" },
  ]);
  equal(
    verdicts.map((verdict) => verdict.allowed),
    [false, true],
  );
  has(await permissions.check(userId, report, "READ", { amount: "900" }), { allowed: true });
  await refused("TOO_LONG", permissions.check(userId, report, "READ", { a: "x".repeat(40_000) }));
  await refused("TOO_LONG", permissions.explain(userId, report, "READ", { a: "x".repeat(40_000) }));
  has(await permissions.explain(userId, report, "READ"), {
    basis: "GRANT",
    grant,
    inheritanceOffAt: null,
  });
  equal(await ids(permissions.getVisibleChildren(userId, folder, "READ")), [report]);
  for (const onProgress of [undefined, () => {}]) {
    const who = await permissions.getResourceAccess(report, "READ", {}, onProgress);
    has(who.items.find((entry) => entry.userId === userId) ?? null, {
      basis: "GRANT",
      resourceId: report,
    });
    const what = await permissions.getUserAccess(userId, "READ", {}, onProgress);
    equal(
      what.items.some((entry) => entry.resourceId === report),
      true,
    );
    await refused("NOT_FOUND", permissions.getUserAccess("nobody", "READ", {}, onProgress));
    for (const file of [
      await permissions.exportResourceAccess(report, "READ", "en", onProgress),
      await permissions.exportUserAccess(userId, "READ", "zh", onProgress),
    ])
      equal(await file.slice(0, 2).text(), "PK");
  }
  await resources.setInherits(report, false);
  equal(await ids(permissions.getVisibleChildren(userId, folder, "READ")), []);
  has(await resources.setOwner(report, userId), { ownerId: userId });
  has(await resources.setOwner(report, null), { ownerId: null });

  has(await permissions.checkFunction(userId, "gatehouse.tickets.issue"), { allowed: true });
  has(await permissions.checkFunction(userId, "gatehouse.monitor"), { allowed: false });
  equal((await permissions.getOwnFunctionIds()).includes("gatehouse.monitor"), true);
  await refused("NOT_EMPTY", resources.deleteResource(folder));
  await resources.deleteResource(folder, true);
  equal(await resources.getResource(report), null);
}

/**
 * @param {GatehouseClient} host
 * @param {Tokens} tokens
 * @param {{ id: string, name: string }} user
 * @param {<T extends object>(service: T) => T} recording
 */
async function credentials(host, tokens, user, recording) {
  const created = await tokens.createServiceToken(
    user.id,
    "Portal",
    new Date("2099-01-01T00:00:00Z"),
  );
  has(created.description, {
    label: "Portal",
    userName: user.name,
    expires: "2099-01-01T00:00:00Z",
  });
  equal(await ids(tokens.getServiceTokens(user.id)), [created.description.id]);
  const portal = recording(host.withToken(`${created.token}\n`).tokens());
  has(await portal.issueTicketByName(user.name), { userId: user.id });
  const ticket = await portal.issueTicket(user.id);
  const login = await host.logInWithTicket(ticket.ticket);
  await refused("LOGIN_FAILED", host.logInWithTicket(ticket.ticket));
  const shown = JSON.stringify([created, ticket, login]);
  equal(
    [created.token, ticket.ticket, login.token].filter((secret) => shown.includes(secret)),
    [],
  );

  const service = host.withToken(created.token);
  has(await service.logIn(user.name, PASSWORD, "192.0.2.7"), { userId: user.id });
  await refused("UNAUTHENTICATED", host.logIn(user.name, PASSWORD, "192.0.2.7"));
  await tokens.revokeServiceToken(created.description.id);
  await refused("UNAUTHENTICATED", portal.issueTicket(user.id));
  await recording(login.client.directory()).changeOwnPassword(PASSWORD, NEW_PASSWORD);
  await refused("LOGIN_FAILED", host.logIn(user.name, PASSWORD));
  has(await host.logIn(user.name, NEW_PASSWORD), { userId: user.id });
}
