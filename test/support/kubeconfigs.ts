// A user's machine in a scratch folder, with a home of its own, and the loopback servers that its kubeconfig names.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { stringify } from "yaml";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import { applicationPath } from "../../src/kube/model/paths.ts";
import { execute } from "../../src/kube/streams.ts";
import { PKI, startLoopback } from "./loopback.ts";

export const ACCOUNT = "var/run/secrets/kubernetes.io/serviceaccount";
export const base64 = (text) => Buffer.from(text).toString("base64");
export const [V1, V1BETA1] = ["v1", "v1beta1"].map((version) => `client.authentication.k8s.io/${version}`);

export const credential = (status, apiVersion = V1BETA1) =>
  JSON.stringify({ kind: "ExecCredential", apiVersion, status });

/** A plugin that notes each of its runs. In what it prints, RUN is the number of this one. */
export const plugin = (output = credential({ token: "run-RUN" }), before = "") => `#!/bin/sh
printf '{"info":%s,"args":"%s","profile":"%s"}\\n' "$KUBERNETES_EXEC_INFO" "$*" "$PROFILE" | /usr/bin/tr -d '\\n' >> "$HOME/runs"
echo >> "$HOME/runs"
${before}
/bin/sed "s/-RUN/-$(/usr/bin/wc -l < "$HOME/runs")/" <<'END'
${output}
END
`;

export async function startMachine(onTestFinished) {
  const loopback = await startLoopback();
  const home = mkdtempSync(join(tmpdir(), "home-"));
  const clients: KubeClient[] = [];
  onTestFinished(async () => {
    await Promise.all(clients.map((client) => client.close()));
    loopback.close();
    rmSync(home, { recursive: true });
  });
  const at = (path) => join(home, path);
  const machine = {
    ...loopback,
    at,
    env: { HOME: home, PATH: `${at("bin")}:${process.env.PATH}` },
    read: (path) => readFileSync(at(path), "utf8"),
    /** Objects become YAML. */
    write: (files) => {
      for (const [path, content] of Object.entries<any>(files)) {
        mkdirSync(dirname(at(path)), { recursive: true });
        const isRaw = typeof content === "string" || Buffer.isBuffer(content);
        writeFileSync(at(path), isRaw ? content : stringify(content, { version: "1.1" }), { mode: 0o700 });
      }
    },
    config: ({ cluster = {}, user = { token: "secret" } as object, context = {}, name = "main" } = {}) => ({
      apiVersion: "v1",
      kind: "Config",
      "current-context": name,
      contexts: [{ name, context: { cluster: name, user: name, ...context } }],
      clusters: [
        {
          name,
          cluster: {
            server: `https://127.0.0.1:${loopback.ports.api}`,
            "certificate-authority-data": base64(PKI.ca.cert),
            ...cluster,
          },
        },
      ],
      users: [{ name, user }],
    }),
    runs: () => (existsSync(at("runs")) ? machine.read("runs").trim().split("\n") : []).map((line) => JSON.parse(line)),
    /** Firesteel, in this process. Its service account, if any, is in ACCOUNT. */
    connect(options = {}, env = {}) {
      const access = loadAccess(options, { ...machine.env, ...env }, home);
      const client = new KubeClient(access);
      clients.push(client);
      return {
        access,
        list: (retries = 0) => client.json({ method: "GET", path: applicationPath(access.namespace), retries }),
        exec: () => execute(access, "/api/v1/namespaces/default/pods/driver", "spark", ["true"]),
      };
    },
  };
  return machine;
}

export type Machine = Awaited<ReturnType<typeof startMachine>>;
