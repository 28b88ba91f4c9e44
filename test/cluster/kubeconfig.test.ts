// Real kubectl and Firesteel read the same kubeconfig, and each lists applications at servers that note what arrives.
import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { promisify } from "node:util";
import { describe, test } from "vitest";
import { parse, stringify } from "yaml";
import { base64, credential, type Machine, plugin, startMachine, V1, V1BETA1 } from "../support/kubeconfigs.ts";
import { granting, jwt, PKI } from "../support/loopback.ts";

interface Setup {
  /** Of ~/.kube/config, unless `files` has that. */
  cluster?: object;
  user?: object;
  context?: object;
  files?: object;
  env?: object;
  flags?: { kubeconfig?: string; context?: string };
  /** Part of what both must do. */
  gives?: object;
  /** Both fail, and we say this. */
  fails?: RegExp;
}

const HOME = ".kube/config";
const NO_CA = { "certificate-authority-data": undefined };
const ANN = { "client-certificate-data": base64(PKI.ann.cert), "client-key-data": base64(PKI.ann.key) };
const LOGIN = { "bin/login": plugin() };

const sends = (request) => ({ request });
const bearing = (token) => sends({ authorization: `Bearer ${token}` });
const inNamespace = (name) =>
  sends({ path: `/apis/sparkoperator.k8s.io/v1beta2/namespaces/${name}/sparkapplications` });
const exec = (more = {}) => ({ exec: { apiVersion: V1BETA1, command: "login", ...more } });

function compare(cases: Record<string, (machine: Machine) => Setup>) {
  test.concurrent.for(Object.entries(cases))("%s", async ([, setUp], { expect, onTestFinished }) => {
    const machine = await startMachine(onTestFinished);
    const { files, env, flags = {}, gives, fails, ...entries } = setUp(machine);
    const { seen } = machine;
    async function observe(list) {
      machine.write({ [HOME]: machine.config(entries), ...files });
      const error = await list().then(
        () => undefined,
        (cause) => cause.message,
      );
      const [issuer, runs] = [seen.issuer.splice(0), machine.runs()];
      const saved = issuer.length > 0 ? parse(machine.read(HOME)).users : undefined;
      rmSync(machine.at("runs"), { force: true });
      const [request, proxied] = [seen.requests.splice(0)[0], seen.proxied.splice(0).at(-1)];
      return { error, request, proxied, issuer, runs, saved };
    }

    const words = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    const theirs = await observe(() =>
      promisify(execFile)("kubectl", ["get", "sparkapplications", ...words], {
        env: { ...machine.env, ...env },
      }),
    );
    let firesteel;
    const ours = await observe(async () => (firesteel = machine.connect(flags, env)).list());
    if (fails) {
      expect([theirs.error, ours.error]).toEqual([expect.any(String), expect.stringMatching(fails)]);
      return expect([theirs.request, ours.request]).toEqual([undefined, undefined]);
    }
    expect(theirs).toMatchObject({ error: undefined, ...gives });
    expect(ours).toEqual(theirs);

    // A WebSocket goes the same way, as the same user, and without another login.
    await firesteel.exec();
    const path = theirs.request.path.replace(/\/apis\/.*/, "/api/v1/namespaces/default/pods/driver/exec");
    expect(seen.streams).toEqual([{ ...theirs.request, path }]);
    expect(seen.proxied).toEqual(theirs.proxied ? [{ ...theirs.proxied, method: "CONNECT" }] : []);
    expect([machine.runs(), seen.issuer]).toEqual([[], []]);
  });
}

describe("files", () => {
  const other = ({ config }, more = {}) => config({ user: { token: "other" }, ...more });
  const saved = (change) => (m) => ({ files: { [HOME]: change(stringify(m.config()), m) }, gives: bearing("secret") });
  const windows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  compare({
    "the one in the home folder": () => ({ gives: inNamespace("default") }),
    "the context's namespace": () => ({ context: { namespace: "team" }, gives: inNamespace("team") }),
    "--kubeconfig beats KUBECONFIG": (m) => ({
      files: { a: other(m) },
      env: { KUBECONFIG: m.at(HOME) },
      flags: { kubeconfig: m.at("a") },
      gives: bearing("other"),
    }),
    "empty flags and an empty KUBECONFIG are not set": () => ({
      env: { KUBECONFIG: "" },
      flags: { kubeconfig: "", context: "" },
      gives: bearing("secret"),
    }),
    "the first file to define a name wins, past missing and empty ones": (m) => ({
      files: { a: other(m), empty: "", comment: "# nothing\n" },
      user: { token: "secret", as: "merged-in" },
      env: { KUBECONFIG: `:${["absent", "empty", "comment", "a", HOME, "a"].map(m.at).join("::")}:` },
      gives: bearing("other"),
    }),
    "a context, its cluster and its user each in a file, with paths from there": (m) => {
      const { clusters, users, contexts } = m.config({
        cluster: { ...NO_CA, "certificate-authority": "ca.crt" },
        user: { tokenFile: "token", "client-certificate": "../keys/ann.crt", "client-key": m.at("keys/ann.key") },
      });
      return {
        files: {
          ...{ a: { "current-context": "", contexts }, "b/c": { clusters, "current-context": "main" } },
          ...{ "c/u": { users, "current-context": "late" }, "b/ca.crt": PKI.ca.cert, "c/token": "filed\n" },
          ...{ "keys/ann.crt": PKI.ann.cert, "keys/ann.key": PKI.ann.key },
        },
        env: { KUBECONFIG: ["a", "b/c", "c/u"].map(m.at).join(":") },
        gives: sends({ authorization: "Bearer filed", certificate: "ann" }),
      };
    },
    "--context": (m) => ({
      files: { a: other(m, { name: "arn:aws:eks:eu-west-1:1:cluster/b" }) },
      env: { KUBECONFIG: [HOME, "a"].map(m.at).join(":") },
      flags: { context: "arn:aws:eks:eu-west-1:1:cluster/b" },
      gives: bearing("other"),
    }),
    "entries that are not used need not be usable": (m) => {
      const config: any = m.config();
      config.contexts.push({ name: "empty", context: { cluster: "", user: "" } }, { name: "bare" });
      config.clusters.push({ name: "empty", cluster: { server: "", "certificate-authority": "absent" } }, {});
      config.users.push({ name: "null", user: null }, { name: "file", user: { "token-file": "absent", exec: {} } });
      return { files: { [HOME]: config }, gives: bearing("secret") };
    },
    "null lists and fields, and unknown ones": (m) => ({
      files: { a: { clusters: null, contexts: null, users: null, preferences: {}, other: 1 } },
      cluster: { "proxy-url": null, "insecure-skip-tls-verify": null, extensions: null },
      user: { token: "secret", exec: null, "auth-provider": null, "as-groups": null, as: "", color: "red" },
      context: { namespace: "" },
      env: { KUBECONFIG: ["a", HOME].map(m.at).join(":") },
      gives: inNamespace("default"),
    }),
    "JSON with tabs": saved((text) => JSON.stringify(parse(text), null, "\t")),
    "a byte-order mark and CRLF": saved(windows),
    "UTF-16, as PowerShell writes it": saved((text) => Buffer.from(windows(text), "utf16le")),
    "big-endian UTF-16": saved((text) => Buffer.from(windows(text), "utf16le").swap16()),
    "a second document is not read": saved((text, m) => `---\n${text}---\n${stringify(other(m))}`),
    "of a key written twice, the last counts": saved((text) => `current-context: earlier\n${text}`),
    "anchors and merge keys": saved((text) => `base: &b {token: secret}\n${text.replace("token: secret", "<<: *b")}`),
    "a name that looks like a date": saved((text) => text.replaceAll("main", "2024-01-01")),
    "brackets and quotes that go on without indentation": saved((text) =>
      text
        .replace("token: secret", 'token: "secret"#\n      as: "a\nb"\n      as-groups: [\n"b",\n  c\n]')
        .replace(/(authority-data: )(.*)/, (_, name, data) => `${name}"${data.replace(/.{64}/g, "$&\\\n")}"`),
    ),
    "bytes as Python writes them": saved((text) => text.replace("secret", `!!binary ${base64("secret")}`)),
    "a missing --kubeconfig": (m) => ({ flags: { kubeconfig: m.at("absent") }, fails: /^Cannot read the kubeconfig/ }),
    "an unknown context": () => ({ flags: { context: "absent" }, fails: /no usable context absent; it has: main$/ }),
    "broken YAML in a later file": (m) => ({
      files: { a: "users:\n- name: a\n  user: {token: 'secret\n" },
      env: { KUBECONFIG: [HOME, "a"].map(m.at).join(":") },
      fails: /\/a: line \d is not valid YAML: the ' in this line is not closed$/,
    }),
  });
});

describe("servers", () => {
  compare({
    "a path, as Rancher has": ({ ports }) => ({
      cluster: { server: `https://localhost:${ports.api}/k8s//clusters/c-1/?a=b#c` },
      gives: sends({ path: `/k8s/clusters/c-1${inNamespace("default").request.path}`, servername: "localhost" }),
    }),
    "plain HTTP gets no token, and runs no plugin": ({ ports }) => ({
      cluster: { server: `http://127.0.0.1:${ports.plainApi}` },
      user: { token: "secret", as: "bob", ...exec() },
      files: LOGIN,
      gives: { ...sends({ "impersonate-user": "bob" }), runs: [] },
    }),
    "nor does it with insecure-skip-tls-verify": ({ ports }) => ({
      cluster: { ...NO_CA, server: `http://127.0.0.1:${ports.plainApi}`, "insecure-skip-tls-verify": true },
    }),
    "no scheme means plain HTTP": ({ ports }) => ({ cluster: { server: `localhost:${ports.plainApi}` } }),
    "a password in the address": ({ ports }) => ({
      cluster: { server: `https://ann:p%40ss@127.0.0.1:${ports.api}` },
      gives: sends({ authorization: `Basic ${base64("ann:p@ss")}` }),
    }),
    "tls-server-name": () => ({ cluster: { "tls-server-name": "api.test" }, gives: sends({ servername: "api.test" }) }),
    "tls-server-name as an address": () => ({
      cluster: { "tls-server-name": "10.0.0.1" },
      gives: sends({ servername: undefined }),
    }),
    "a tls-server-name that the certificate lacks": () => ({
      cluster: { "tls-server-name": "10.0.0.2" },
      fails: /10.0.0.2 is not in the cert/,
    }),
    "insecure-skip-tls-verify: yes": (m) => ({
      files: { [HOME]: stringify(m.config()).replace(/certificate-authority-data.*/, "insecure-skip-tls-verify: yes") },
    }),
    "base64 in lines, of several authorities": () => ({
      cluster: { "certificate-authority-data": base64(PKI.stranger.cert + PKI.ca.cert).replace(/.{64}/g, "$&\n") },
    }),
    "the server's own certificate as the authority": () => ({
      cluster: { "certificate-authority-data": base64(PKI.server.cert) },
    }),
    "no authority: the system's, from SSL_CERT_FILE": (m) => ({
      cluster: NO_CA,
      files: { "ca.pem": PKI.ca.cert },
      env: { SSL_CERT_FILE: m.at("ca.pem") },
    }),
    "or from SSL_CERT_DIR": (m) => ({
      cluster: NO_CA,
      files: { "certs/ours.pem": PKI.ca.cert },
      env: { SSL_CERT_DIR: m.at("certs") },
    }),
    "an authority that the system does not know": () => ({ cluster: NO_CA, fails: /unable to get local issuer/ }),
    "another authority, which replaces the system's": (m) => ({
      cluster: { "certificate-authority-data": base64(PKI.stranger.cert) },
      files: { "ca.pem": PKI.ca.cert },
      env: { SSL_CERT_FILE: m.at("ca.pem") },
      fails: /unable to get local issuer/,
    }),
    "an authority that is no certificate": () => ({
      cluster: { "certificate-authority-data": "DATA+OMITTED" },
      fails: /certificate-authority-data is not a PEM file in base64/,
    }),
  });
});

describe("users", () => {
  compare({
    "tokenFile beats token": () => ({
      user: { token: "secret", tokenFile: "token" },
      files: { ".kube/token": " filed\r\n" },
      gives: bearing("filed"),
    }),
    "unless it is missing": () => ({ user: { token: "secret", tokenFile: "absent" }, gives: bearing("secret") }),
    "a missing tokenFile alone": () => ({ user: { tokenFile: "absent" }, fails: /Cannot read the tokenFile.*absent/ }),
    "a name and password": () => ({
      user: { username: "änn", password: "a:b" },
      gives: sends({ authorization: `Basic ${base64("änn:a:b")}` }),
    }),
    "a name alone": () => ({ user: { username: "ann" }, gives: sends({ authorization: `Basic ${base64("ann:")}` }) }),
    "a certificate": () => ({ user: ANN, gives: sends({ certificate: "ann" }) }),
    "a key without a certificate is not read": () => ({ user: { token: "secret", "client-key": "absent" } }),
    "a certificate without a key": () => ({ user: { ...ANN, "client-key-data": "" }, fails: /but no client-key/ }),
    "a certificate with another's key": () => ({
      user: { ...ANN, "client-key-data": base64(PKI.bob.key) },
      fails: /certificate and key of the user main cannot be used/,
    }),
    impersonation: () => ({
      user: {
        ...{ token: "secret", as: "Zoë 李", "as-uid": "7", "as-groups": ["a, b", "system:masters"] },
        "as-user-extra": { "acme.com/projé%t": ["x", "y"], none: [] },
      },
      gives: sends({
        ...{ "impersonate-user": "Zoë 李", "impersonate-uid": "7", "impersonate-group": "a, b|system:masters" },
        "impersonate-extra-acme.com/projé%t": "x|y",
      }),
    }),
  });
});

describe("plugins", () => {
  const printing = (output, before?) => ({ user: exec(), files: { "bin/login": plugin(output, before) } });
  const keyPair = { clientCertificateData: PKI.bob.cert, clientKeyData: PKI.bob.key };
  compare({
    "as EKS has it": () => ({
      user: exec({ args: ["eks", "get-token", "$HOME; *"], env: [{ name: "PROFILE", value: "prod" }] }),
      files: { "bin/login": plugin(credential({ token: "k8s-aws", expirationTimestamp: "2999-01-01T00:00:00Z" })) },
      env: { PROFILE: "inherited" },
      gives: {
        ...bearing("k8s-aws"),
        runs: [{ args: "eks get-token $HOME; *", profile: "prod", info: { spec: { interactive: false } } }],
      },
    }),
    "as GKE has it": () => ({
      user: exec({ args: null, env: null, provideClusterInfo: true, interactiveMode: "IfAvailable" }),
      files: LOGIN,
      env: { PROFILE: "inherited" },
      gives: { runs: [{ profile: "inherited", info: { spec: { cluster: { config: null } } } }] },
    }),
    "v1, told of the cluster and its extension": ({ ports }) => {
      const config = { audience: "a", port: 8, on: true, list: [null] };
      return {
        user: exec({ apiVersion: V1, interactiveMode: "Never", provideClusterInfo: true }),
        cluster: {
          ...{ ...NO_CA, "certificate-authority": "ca.crt", "tls-server-name": "api.test" },
          ...{ "disable-compression": true, "proxy-url": `http://127.0.0.1:${ports.proxy}` },
          extensions: [
            { name: "other", extension: { a: "b" } },
            { name: "client.authentication.k8s.io/exec", extension: config },
          ],
        },
        files: { "bin/login": plugin(credential({ token: "one" }, V1)), ".kube/ca.crt": PKI.ca.cert },
        gives: { runs: [{ info: { apiVersion: V1, spec: { cluster: { config } } } }] },
      };
    },
    "a path starts from the kubeconfig": () => ({
      user: exec({ command: "./my tools/login" }),
      files: { ".kube/my tools/login": plugin() },
      gives: bearing("run-1"),
    }),
    "a name is looked up in our PATH, not the plugin's": (m) => ({
      user: exec({ env: [{ name: "PATH", value: m.at("other") }] }),
      files: { ...LOGIN, "other/login": plugin(credential({ token: "other" })) },
      gives: bearing("run-1"),
    }),
    "a certificate": () => ({ ...printing(credential(keyPair)), gives: sends({ certificate: "bob" }) }),
    "a certificate and a token": () => ({
      ...printing(credential({ ...keyPair, token: "both" })),
      gives: sends({ certificate: "bob", authorization: "Bearer both" }),
    }),
    "output in YAML": () => ({ ...printing(stringify(parse(credential({ token: "yaml" })))), gives: bearing("yaml") }),
    "a stored token stands in for it": () => ({ user: { ...exec(), token: "a" }, files: LOGIN, gives: { runs: [] } }),
    "so does a stored certificate": () => ({ user: { ...exec(), ...ANN }, files: LOGIN, gives: { runs: [] } }),
    "one that is not installed": () => ({
      user: exec({ command: "absent-plugin", installHint: "Get it with:\n  brew install it\n" }),
      fails: /absent-plugin was not found. Get it with:\n {2}brew install it$/,
    }),
    "one that fails": () => ({ ...printing("", "exit 3"), fails: /login failed with exit code 3$/ }),
    "one that prints something else": () => ({
      ...printing("secret"),
      fails: /not a JSON object; its messages belong on stderr$/,
    }),
    "one that prints no token": () => ({ ...printing(credential({})), fails: /neither a token nor a certificate/ }),
    "one that needs a terminal, without one": () => ({
      ...printing("", "read code || exit 1"),
      user: exec({ interactiveMode: "Always" }),
      fails: /standard input is not a terminal$/,
    }),
  });
});

describe("OIDC", () => {
  const [valid, renewed] = [jwt("valid", 3600), jwt("renewed", 3600, "a b-c.d")];
  function oidc({ ports, rules }: Machine, config = {}, grant: typeof rules.grant = () => granted()) {
    rules.grant = grant;
    const usual = {
      ...{
        "idp-issuer-url": `https://127.0.0.1:${ports.issuer}/`,
        "idp-certificate-authority-data": base64(PKI.ca.cert),
      },
      ...{ "client-id": "a b-c.d", "client-secret": "c:~*", "id-token": jwt("old", -60), "refresh-token": "first" },
    };
    return { user: { "auth-provider": { name: "oidc", config: { ...usual, ...config } } }, gives: bearing(renewed) };
  }
  const granted = (more = {}) => granting({ id_token: renewed, ...more });
  const saves = (config) => ({ saved: [{ user: { "auth-provider": { config } } }] });
  compare({
    "a valid token is used as it is": (m) => ({
      ...oidc(m, { "id-token": valid }),
      gives: { ...bearing(valid), issuer: [] },
    }),
    "an expired one is renewed, and the new ones are saved": (m) => ({
      ...oidc(m, {}, () => granted({ refresh_token: "second" })),
      gives: { ...bearing(renewed), ...saves({ "id-token": renewed, "refresh-token": "second" }) },
    }),
    "with no id-token yet, and no new refresh token": (m) => ({
      ...oidc(m, { "id-token": undefined }),
      gives: saves({ "id-token": renewed, "refresh-token": "first" }),
    }),
    "a public client, at an issuer that wants it in the form": (m) =>
      oidc(m, { "client-secret": undefined }, (form) => (form.client_id ? granted() : [401, {}])),
    "an issuer that has moved, behind a proxy, with its authority in a file": (m) => ({
      ...oidc(m, {
        "idp-issuer-url": `https://api.test:${m.ports.issuer}/moved`,
        "idp-certificate-authority-data": undefined,
        "idp-certificate-authority": m.at("idp.crt"),
      }),
      cluster: { server: `https://api.test:${m.ports.api}` },
      files: { "idp.crt": PKI.ca.cert },
      env: { HTTPS_PROXY: `http://127.0.0.1:${m.ports.proxy}` },
    }),
    "a refresh token that is refused": (m) => ({
      ...oidc(m, {}, () => [400, { error: "invalid_grant", error_description: "first is used up" }]),
      fails: /cannot be renewed: .* \(invalid_grant: \*+ is used up\)/,
    }),
    "no refresh token": (m) => ({ ...oidc(m, { "refresh-token": "" }), fails: /expired .* takes a refresh-token/ }),
    ...Object.fromEntries(
      Object.entries({ gcp: /gke-gcloud-auth-plugin/, azure: /kubelogin convert/, other: /unknown auth-provider/ }).map(
        ([name, fails]) => [
          `the provider ${name}, without a token`,
          () => ({ user: { "auth-provider": { name } }, fails }),
        ],
      ),
    ),
  });
});

describe("proxies", () => {
  // 0.0.0.0 leads to our server without a proxy, and yet is not loopback. api.test is reached only through one.
  const at = (host, { ports }: Machine) => ({ server: `https://${host}:${ports.api}` });
  const address = ({ ports }: Machine) => `127.0.0.1:${ports.proxy}`;
  const through = (kind, more = {}) => ({ proxied: { kind, ...more } });
  const DIRECT = { proxied: undefined };
  const noProxy = (list, gives) => (m) => ({
    cluster: at("0.0.0.0", m),
    env: { HTTPS_PROXY: address(m), no_proxy: list.replace("PORT", m.ports.api) },
    gives,
  });
  compare({
    ...Object.fromEntries(
      Object.entries({ http: "proxy", https: "tlsProxy", socks5: "socks" }).flatMap(([scheme, name]) => {
        const url = (m) => `${scheme}://ann%40corp:p%3Ass@127.0.0.1:${m.ports[name]}`;
        const gives = through(scheme.replace("5", ""), { login: "ann@corp:p:ss" });
        const plain = (m) => ({ server: `http://api.test:${m.ports.plainApi}` });
        return [
          [`${scheme} in proxy-url`, (m) => ({ cluster: { "proxy-url": url(m) }, user: ANN, gives })],
          [`${scheme} in HTTPS_PROXY`, (m) => ({ cluster: at("api.test", m), env: { HTTPS_PROXY: url(m) }, gives })],
          [
            `${scheme} in http_proxy, for plain HTTP`,
            (m) => ({
              cluster: plain(m),
              files: { "ca.pem": PKI.ca.cert },
              env: { http_proxy: url(m), SSL_CERT_FILE: m.at("ca.pem") },
              gives,
            }),
          ],
        ];
      }),
    ),
    "socks5h, in lower case": (m) => ({
      cluster: at("api.test", m),
      env: { HTTPS_PROXY: "", https_proxy: `socks5h://127.0.0.1:${m.ports.socks}` },
      gives: through("socks", { to: `api.test:${m.ports.api}` }),
    }),
    "upper case wins, and needs no scheme or password": (m) => ({
      cluster: at("api.test", m),
      env: { HTTPS_PROXY: `ann@${address(m)}`, https_proxy: `socks5://127.0.0.1:${m.ports.socks}` },
      gives: through("http", { login: "ann:" }),
    }),
    "proxy-url beats both variables": (m) => ({
      cluster: { ...at("api.test", m), "proxy-url": `socks5://127.0.0.1:${m.ports.socks}` },
      env: { HTTPS_PROXY: address(m), NO_PROXY: "*" },
      gives: through("socks"),
    }),
    "HTTP_PROXY and ALL_PROXY are not for HTTPS": (m) => ({
      cluster: at("0.0.0.0", m),
      env: { HTTP_PROXY: address(m), ALL_PROXY: address(m) },
      gives: DIRECT,
    }),
    "never for 127.0.0.1": (m) => ({ env: { HTTPS_PROXY: address(m) }, gives: DIRECT }),
    "never for localhost": (m) => ({ cluster: at("localhost", m), env: { HTTPS_PROXY: address(m) }, gives: DIRECT }),
    "NO_PROXY with a range": noProxy("example.test, 0.0.0.0/8", DIRECT),
    "NO_PROXY with the address and port": noProxy("0.0.0.0:PORT", DIRECT),
    "NO_PROXY with a star": noProxy("*", DIRECT),
    "NO_PROXY with near misses": noProxy("0.0.0.0:1,.0,0.0.*,1.0.0.0/8,::/0,0.0.0.0/33,,", through("http")),
    "a proxy that refuses us": (m) => ({
      cluster: at("api.test", m),
      env: { HTTPS_PROXY: `http://ann:wrong@${address(m)}` },
      fails: /proxy http:\/\/127.0.0.1:\d+ of HTTPS_PROXY failed: it answered 407 .*add api.test to NO_PROXY$/,
    }),
    "a proxy that no one vouches for": ({ ports }) => ({
      cluster: { "proxy-url": `https://127.0.0.1:${ports.strangersProxy}` },
      fails: /of proxy-url failed: unable to get local issuer/,
    }),
    "a proxy-url without a scheme": (m) => ({ cluster: { "proxy-url": address(m) }, fails: /must be an http:\/\// }),
  });
});
