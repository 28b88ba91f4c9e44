// What one run of kubectl cannot show: credentials over time, in a pod, and files that only we accept.
import { lstatSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { inspect } from "node:util";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { parse, stringify } from "yaml";
import { explainFailure } from "../../../src/kube/errors.ts";
import { ACCOUNT, base64, credential, type Machine, plugin, startMachine, V1 } from "../../support/kubeconfigs.ts";
import { granting, jwt, PKI } from "../../support/loopback.ts";

const HOME = ".kube/config";
const EXEC = { exec: { apiVersion: V1, command: "login" } };

let m: Machine;
beforeEach(async ({ onTestFinished }) => void (m = await startMachine(onTestFinished)));

const tokens = () => m.seen.requests.map(({ authorization }) => authorization?.replace("Bearer ", ""));

function connectAs(user, files = {}, cluster = {}) {
  m.write({ [HOME]: m.config({ user, cluster }), ...files });
  return m.connect();
}

function passMinutes(minutes) {
  for (const clock of [Date, performance]) {
    const then = clock.now() + minutes * 60_000;
    const spy = vi.spyOn(clock, "now").mockReturnValue(then);
    onTestFinished(() => spy.mockRestore());
  }
}

describe("a plugin", () => {
  const until = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString();

  test.for([
    ["without an expiry", undefined, ["run-1", "run-1", "run-1"]],
    ["until its expiry", until(15), ["run-1", "run-1", "run-2"]],
  ])("has its token kept %s", async ([, expirationTimestamp, expected]) => {
    const { list } = connectAs(EXEC, { "bin/login": plugin(credential({ token: "run-RUN", expirationTimestamp })) });
    for (const minutes of [0, 10, 10]) await (passMinutes(minutes), list());
    expect(tokens()).toEqual(expected);
  });

  test("runs once for requests that come together, and once more when all of them are refused", async () => {
    const { list, exec } = connectAs(EXEC, { "bin/login": plugin() });
    m.rules.refuses = ({ authorization }) => authorization === "Bearer run-1";
    await Promise.all([exec(), ...Array.from({ length: 10 }, () => list(1))]);
    expect([m.runs().length, tokens().at(-1), m.seen.streams.length]).toEqual([2, "run-2", 2]);
  });

  test("has its new certificate used on new connections", async () => {
    const giving = ({ cert, key }) => ({
      "bin/login": plugin(credential({ clientCertificateData: cert, clientKeyData: key })),
    });
    const { list } = connectAs(EXEC, giving(PKI.ann));
    await list();
    m.write(giving(PKI.bob));
    m.rules.refuses = ({ certificate }) => certificate === "ann";
    await list(1);
    expect(m.seen.requests.map(({ certificate }) => certificate)).toEqual(["ann", "ann", "bob"]);
  });

  test("that failed is tried again, and one that floods us is stopped", async () => {
    const { list } = connectAs(EXEC, { "bin/login": "#!/bin/sh\nexec yes\n" });
    await expect(list()).rejects.toThrow("printed more than 1 MiB");
    m.write({ "bin/login": plugin() });
    await list();
    expect(tokens()).toEqual(["run-1"]);
  });
});

test("an edit brings new credentials, but no other context's or server's, and a broken file changes nothing", async () => {
  const { list } = connectAs({ token: "first" });
  for (const config of [
    m.config({ user: { token: "second" } }),
    m.config({ user: { token: "other context" }, name: "other" }),
    m.config({ user: { token: "other server" }, cluster: { server: `https://localhost:${m.ports.api}` } }),
    "users: [",
  ]) {
    m.write({ [HOME]: config });
    passMinutes(2);
    await list();
  }
  expect(tokens()).toEqual(["second", "second", "second", "second"]);
});

test("a 401 over plain HTTP says why no token was sent", async () => {
  const { list, access } = connectAs({ token: "secret" }, {}, { server: `127.0.0.1:${m.ports.plainApi}` });
  m.rules.refuses = ({ authorization }) => !authorization;
  const failure = await list().catch((error) => explainFailure(error, access.server));
  expect(failure).toHaveProperty("message", expect.stringMatching(/sent only to an https:\/\/ server$/));
});

describe("in a pod", () => {
  // It leads to our server, and is not loopback, which no proxy would be used for anyway.
  function pod(more = {}) {
    const env = { KUBERNETES_SERVICE_HOST: "0.0.0.0", KUBERNETES_SERVICE_PORT: `${m.ports.api}`, ...more };
    // The official client reads the address from the process.
    for (const name of ["KUBERNETES_SERVICE_HOST", "KUBERNETES_SERVICE_PORT"]) vi.stubEnv(name, env[name]);
    onTestFinished(() => void vi.unstubAllEnvs());
    return env;
  }
  const TOKEN = `${ACCOUNT}/token`;
  beforeEach(() =>
    m.write({ [TOKEN]: "account", [`${ACCOUNT}/ca.crt`]: PKI.ca.cert, [`${ACCOUNT}/namespace`]: "own" }),
  );

  const onlyNamespace = { "current-context": "a", contexts: [{ name: "a", context: { namespace: "team" } }] };
  test.for<[string, () => any, string[]]>([
    ["no file", () => ({}), ["account", "own"]],
    ["a file in the home folder", () => ({ file: m.config() }), ["secret", "own"]],
    ["one with a namespace", () => ({ file: m.config({ context: { namespace: "a" } }) }), ["secret", "a"]],
    ["one with no context chosen", () => ({ file: { ...m.config(), "current-context": "" } }), ["account", "own"]],
    ["one with only a namespace", () => ({ file: onlyNamespace }), ["account", "team"]],
    ["a KUBECONFIG that is missing", () => ({ env: { KUBECONFIG: m.at("absent") } }), ["account", "own"]],
    ["POD_NAMESPACE", () => ({ env: { POD_NAMESPACE: "told" } }), ["account", "told"]],
    [
      "a file, and the pod's cluster as the master",
      () => ({
        file: m.config({ context: { namespace: "a" } }),
        options: { server: `https://0.0.0.0:${m.ports.api}` },
      }),
      ["account", "own"],
    ],
  ])("the token and the namespace with %s", async ([, setUp, expected]) => {
    const { file, env, options } = setUp();
    if (file) m.write({ [HOME]: file });
    const { list, access } = m.connect(options, pod(env));
    await list();
    expect([...tokens(), access.namespace]).toEqual(expected);
  });

  test("the service account never stands in for a context or a master that was asked for", () => {
    expect(() => m.connect({ context: "prod" }, pod())).toThrow("no usable context prod");
    expect(() => m.connect({ server: `https://localhost:${m.ports.api}` }, pod())).toThrow("No context of the");
    m.write({ [HOME]: { ...m.config(), "current-context": "prod" } });
    expect(() => m.connect({}, pod())).toThrow("no usable context prod");
  });

  test("the API server is reached by TLS on any port", () => {
    expect(m.connect({}, pod({ KUBERNETES_SERVICE_PORT: "8080" })).access.server).toBe("https://0.0.0.0:8080");
  });

  test("the service account goes past HTTPS_PROXY", async () => {
    await m.connect({}, pod({ HTTPS_PROXY: `127.0.0.1:${m.ports.proxy}` })).list();
    expect([tokens(), m.seen.proxied]).toEqual([["account"], []]);
  });

  test("a rotated token is taken up after a minute or a refusal, and a gap is bridged", async () => {
    const { list } = m.connect({}, pod());
    await list();
    m.write({ [TOKEN]: "second" });
    await (passMinutes(2), list());
    rmSync(m.at(TOKEN));
    await (passMinutes(2), list());
    m.write({ [TOKEN]: "third" });
    m.rules.refuses = ({ authorization }) => authorization === "Bearer second";
    await list(1);
    expect(tokens()).toEqual(["account", "second", "second", "second", "third"]);
  });
});

describe("renewed OIDC tokens", () => {
  const [old, renewed] = [jwt("old", -60), jwt("renewed", 3600)];
  function configWith(idToken, refreshToken) {
    m.rules.grant = ({ refresh_token }) => granting({ id_token: renewed, refresh_token: `${refresh_token}+` });
    const config = {
      ...{ "idp-issuer-url": `https://127.0.0.1:${m.ports.issuer}`, "client-id": "cli" },
      ...{ "idp-certificate-authority-data": base64(PKI.ca.cert), "id-token": idToken, "refresh-token": refreshToken },
    };
    return m.config({ user: { "auth-provider": { name: "oidc", config } } });
  }

  test.for<[string, (config) => string]>([
    ["YAML with comments", (config) => stringify(config, { indentSeq: false }).replace("users:", "# Mine\nusers:")],
    ["CRLF", (config) => stringify(config, { indentSeq: false }).replaceAll("\n", "\r\n")],
    ["JSON", (config) => `${JSON.stringify(config, null, 2)}\n`],
  ])("are all that changes in %s, behind a link and in the user's own file", async ([, write]) => {
    m.write({ first: { "current-context": "main" }, real: write(configWith(old, "r")) });
    symlinkSync(m.at("real"), m.at("link"));
    await m.connect({}, { KUBECONFIG: `${m.at("first")}:${m.at("link")}` }).list();
    expect(m.read("real")).toBe(write(configWith(renewed, "r+")));
    expect(lstatSync(m.at("link")).isSymbolicLink()).toBe(true);
    expect(readdirSync(m.at(".")).sort()).toEqual(["first", "link", "real"]);
  });

  test("are saved where the user is an alias", async () => {
    const config = configWith(old, "r");
    m.write({ [HOME]: { shared: config.users[0].user, ...config } });
    await m.connect().list();
    expect(parse(m.read(HOME)).users).toEqual(configWith(renewed, "r+").users);
  });

  test("are kept in memory while another program holds the file's lock", async () => {
    const warn = vi.spyOn(console, "error").mockReturnValue();
    onTestFinished(() => warn.mockRestore());
    m.write({ [HOME]: configWith(old, "r"), [`${HOME}.lock`]: "" });
    const { list } = m.connect();
    await list();
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/cannot be saved in .*config.lock/)]]);
    rmSync(m.at(`${HOME}.lock`));
    await (passMinutes(61), list());
    expect(parse(m.read(HOME)).users).toEqual(configWith(renewed, "r++").users);
  });
});

describe("what kubectl refuses and we take", () => {
  const provider = (name, config) => ({ "auth-provider": { name, config } });
  // By its whole path, or the official client would find a real gcloud on this process's PATH.
  const helper = (path) => ({
    "cmd-path": m.at(path),
    "cmd-args": "config  config-helper",
    "token-key": "{.credential.access_token}",
  });
  const files = {
    "bin/login": plugin(credential({ token: "works" }, "other/v1")),
    "bin/gcloud": `#!/bin/sh\n[ "$2" = config-helper ] && echo '{"credential":{"access_token":"works"}}'\n`,
    ".kube/ca.crt": PKI.ca.cert,
  };
  test.for<[string, () => object, object?]>([
    ["a plugin without a version", () => ({ exec: { command: "login" } })],
    ["a plugin that says it needs a terminal", () => ({ exec: { ...EXEC.exec, interactiveMode: "Always" } })],
    ["gcp", () => provider("gcp", { ...helper("bin/gcloud"), "access-token": "old", expiry: "2020-01-01T00:00:00Z" })],
    ["azure", () => provider("azure", { "access-token": "works", "expires-on": 99_999_999_999 })],
    ["an unknown provider beside a token", () => ({ ...provider("other", null), token: "works" })],
    ["an authority both in a file and as data", () => EXEC, { "certificate-authority": "ca.crt" }],
    ["an authority with insecure-skip-tls-verify", () => EXEC, { "insecure-skip-tls-verify": true }],
  ])("%s", async ([, user, cluster]) => {
    await connectAs(user(), files, cluster).list();
    expect(tokens()).toEqual(["works"]);
  });

  test("the command of gcp runs once while its token lasts", async () => {
    const gcloud = `#!/bin/sh\necho {} >> ${m.at("runs")}; echo '{"credential":{"access_token":"works"}}'\n`;
    const { list } = connectAs(provider("gcp", helper("gcloud")), { gcloud });
    for (const minutes of [0, 2]) await (passMinutes(minutes), list());
    expect([tokens(), m.runs().length]).toEqual([["works", "works"], 1]);
  });
});

describe("a login that fails is explained without its secrets", () => {
  const gcp = (config) => ({ "auth-provider": { name: "gcp", config: { "cmd-path": m.at("gcloud"), ...config } } });
  const key = base64(PKI.ann.key);
  const certificate = { "client-certificate-data": base64(PKI.ann.cert) };
  test.for<[string, () => object, RegExp]>([
    ["a command that fails", () => gcp({ "cmd-args": "fail hunter2" }), /got no token from \S+gcloud, and/],
    ["a command that prints no JSON", () => gcp({ "cmd-args": "hunter2" }), /got no token from/],
    ["a command that prints no token", () => gcp({ "cmd-args": `'{"a":"hunter2"}'` }), /got no token from/],
    ["a key in the place of its path", () => ({ ...certificate, "client-key": key }), /client-key: .* path of a file/],
    ["a token in the place of its path", () => ({ tokenFile: jwt("hunter2", 60) }), /tokenFile: .* path of a file/],
    ["a file that never ends", () => ({ "client-certificate": "/dev/zero" }), /\/dev\/zero is not a file$/],
    ["a plugin as a provider", () => ({ "auth-provider": { name: "exec", config: EXEC } }), /use an exec plugin$/],
  ])("%s", async ([, user, message]) => {
    const { list } = connectAs(user(), { gcloud: '#!/bin/sh\necho "$@"; [ "$1" != fail ]\n' });
    const said = inspect(await list().catch((error) => error), { depth: null });
    await expect(list()).rejects.toThrow(message);
    for (const secret of ["hunter2", key.slice(40, 80), "eyJ"]) expect(said).not.toContain(secret);
  });
});

test.for<[() => unknown, RegExp]>([
  [() => undefined, /^No cluster is configured, as there is no \/.*\/.kube\/config: pass --kubeconfig/],
  [() => "hunter2", /it is not a map of clusters, contexts and users$/],
  [() => "token: *hunter2", /alias without an anchor/],
  [() => "token: |hunter2\n", /line 1 is not valid YAML/],
  [() => `a: b\nc: "hunter2\n${"d: e\n".repeat(300)}`, /line 2 is not valid YAML/],
  [() => m.config({ context: { namespace: false } }), /namespace: must be text; put .* in quotes$/],
  [() => m.config({ user: { token: ["hunter2"] } }), /token: must be text/],
  [() => m.config({ context: { cluster: "absent" } }), /its cluster "absent" is not defined$/],
  [() => m.config({ cluster: { server: "ftp://a:hunter2@b" } }), /which is not like https:\/\/HOST:PORT$/],
  [() => m.config({ user: { exec: { command: "" } } }), /exec.command: must name a program$/],
  [() => m.config({ user: { exec: { command: "a", args: "--key hunter2" } } }), /exec.args: .*expected array/],
])("a file that is of no use is explained without its secrets: %$", ([content, message]) => {
  if (content()) m.write({ [HOME]: content() });
  expect(() => m.connect()).toThrow(message);
  expect(() => m.connect()).not.toThrow("hunter2");
});
