// What a real host does not do on demand: stall, redirect, be a proxy, or be newer than the SDK.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import test from "node:test";
import { inspect } from "node:util";
import { GatehouseClient } from "gatehouse-client";

const TOKEN = "gts_kept-secret";

async function stub(context, handler) {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(request.url);
    handler(response, request);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  context.after(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, seen, client: GatehouseClient.of(url).withToken(TOKEN) };
}

const json = (status, body) => (response) => response.writeHead(status).end(JSON.stringify(body));

test("the time-out covers a body that stalls after its headers", async (context) => {
  const { client } = await stub(context, (response) => response.writeHead(200).write("{"));
  await assert.rejects(client.withTimeout(300).directory().getCurrentUser(), {
    name: "TransportError",
    code: "UNAVAILABLE",
    kind: "TIMEOUT",
  });
});

test("a signal gives up a request, and any later one", async (context) => {
  const stop = new AbortController();
  const { client, seen } = await stub(context, () => stop.abort());
  const directory = client.withSignal(stop.signal).directory();
  await assert.rejects(directory.getCurrentUser(), { kind: "INTERRUPTED" });
  await assert.rejects(directory.getCurrentUser(), { kind: "INTERRUPTED" });
  assert.equal(seen.length, 1);
});

test("a signal that ends the wait for a review also cancels its job", async (context) => {
  const methods = [];
  const { client } = await stub(context, (response, request) => {
    methods.push(request.method);
    json(200, { id: "j", state: "RUNNING", phase: "reviewing", done: 1, total: 9 })(response);
  });
  const stop = new AbortController();
  const permissions = client.withSignal(stop.signal).permissions();
  await assert.rejects(
    permissions.getUserAccess("u", "READ", {}, () => stop.abort()),
    { kind: "INTERRUPTED" },
  );
  assert.deepEqual(methods, ["GET", "DELETE"]);
});

test("a refusal tells the wait in milliseconds, if the host names one", async (context) => {
  for (const [headers, retryAfter] of [
    [{ "Retry-After": "7" }, 7000],
    [{ "Retry-After": "soon" }, null],
    [{}, null],
  ]) {
    const { client } = await stub(context, (response) =>
      response.writeHead(429, headers).end('{"code": "THROTTLED", "detail": "Wait"}'),
    );
    await assert.rejects(client.logOut(), { code: "THROTTLED", retryAfter });
  }
});

test("a proxy's page does not pass for a workbook", async (context) => {
  const { client } = await stub(context, (response) => response.end("<html>Log in</html>"));
  await assert.rejects(client.permissions().exportUserAccess("u", "READ", "en"), {
    kind: "BAD_RESPONSE",
  });
});

test("the path is repeated in a header, for a proxy that rewrites it", async (context) => {
  const { url } = await stub(context, (response, request) =>
    response.end(JSON.stringify({ id: request.headers["gatehouse-path"] })),
  );
  const user = await GatehouseClient.of(`${url}/sub`).directory().getUserById("/a");
  assert.equal(user.id, "/sub/api/v1/users/%2Fa");
});

test("a broken connection is typed", async (context) => {
  const { client } = await stub(context, (response) => response.destroy());
  await assert.rejects(client.logOut(), { kind: "CONNECTION", message: /host is running/ });
});

test("a redirect is not followed", async (context) => {
  const { client, seen } = await stub(context, (response) =>
    response.writeHead(307, { Location: "/elsewhere" }).end(),
  );
  await assert.rejects(client.logOut(), { kind: "BAD_RESPONSE", status: 307, message: /redirect/ });
  assert.equal(seen.length, 1);
});

test("a proxy's page is never a result, a success or an absent entry", async (context) => {
  for (const status of [200, 404, 502]) {
    const { client } = await stub(context, (response, request) =>
      response
        .writeHead(status, { "Content-Type": "text/html" })
        .end(`<html>${request.headers.authorization}</html>`),
    );
    const clear = (error) =>
      error.kind === "BAD_RESPONSE" &&
      error.message.includes(`HTTP ${status} (text/html)`) &&
      !inspect(error).includes(TOKEN);
    await assert.rejects(client.directory().getUserById("analyst"), clear);
    await assert.rejects(client.directory().deleteUser("analyst"), clear);
  }
});

test("another service's JSON is not a verdict", async (context) => {
  const { client } = await stub(context, json(200, { allowed: true }));
  await assert.rejects(client.permissions().check("analyst", "ROOT", "READ"), {
    kind: "BAD_RESPONSE",
  });
});

test("a newer host's code is kept beside the general one of its status", async (context) => {
  const { client } = await stub(
    context,
    json(409, { code: "FROZEN", detail: `Not for ${TOKEN}`, field: "id", until: 1 }),
  );
  await assert.rejects(client.directory().deleteUser("analyst"), {
    name: "RefusedError",
    code: "CONFLICT",
    codeName: "FROZEN",
    status: 409,
    field: "id",
    message: "Not for [token]",
  });
});

test("a missing or mistyped argument is refused before it can widen a request", async (context) => {
  const { client, seen } = await stub(context, json(200, {}));
  const directory = client.directory();
  for (const call of [
    directory.deleteUser(undefined),
    directory.getUserByName(undefined),
    directory.getUsersOfRole(undefined),
    directory.searchUsers({ group: "sales" }),
    directory.searchUsers("analyst"),
    directory.createUser(null, "analyst", null, null, null),
    directory.getDefaultDepartment("analyst", "OTHER"),
    client.resources().setOwner("report"),
    client.permissions().getVisibleChildren(undefined, "ROOT", "READ"),
    client.tokens().createServiceToken("portal", "Portal", new Date("soon")),
  ].map((pending) => assert.rejects(pending, { code: "INVALID" }))) {
    await call;
  }
  assert.deepEqual(seen, []);
});

test("an address may have a proxy's path, a final slash or the API's prefix", async (context) => {
  const { url, seen } = await stub(context, (response) => response.writeHead(204).end());
  for (const suffix of ["/auth", "/auth/", "/auth/api/v1/"])
    await GatehouseClient.of(url + suffix).logOut();
  assert.deepEqual(seen, Array(3).fill("/auth/api/v1/sessions/current"));
});

test("secrets show neither in a dump nor in the refusal of a bad setting", async (context) => {
  const { client } = await stub(context, json(201, { token: TOKEN, userId: "analyst" }));
  const login = await client.logIn("analyst", "password");
  assert.equal(login.token, TOKEN);
  assert.ok(!inspect([client, login], { depth: null, showHidden: true }).includes(TOKEN));
  for (const attempt of [
    () => client.withToken(`${TOKEN}\nmore`),
    () => client.withTimeout(0),
    () => GatehouseClient.of(`http://user:${TOKEN}@127.0.0.1`),
    () => GatehouseClient.of(`127.0.0.1:38080/${TOKEN}`),
  ]) {
    assert.throws(attempt, (error) => error.code === "INVALID" && !inspect(error).includes(TOKEN));
  }
});
