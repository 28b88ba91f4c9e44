// The built program, run as users run it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "vitest";
import { PROGRAM } from "../../dev/paths.ts";
import { KUBECONFIG } from "./target.ts";
import { renderChart } from "./helm.ts";
import { access, eventually, Hopeless, kubectl, MADE_BY_A_TEST } from "./kube.ts";
import { writeKubeconfig } from "./kubeconfig-file.ts";

const started: Operator[] = [];

export class Operator {
  output = "";
  readonly process;
  readonly exited;

  constructor({ kubeconfig = KUBECONFIG, flags = [] as string[], node = process.execPath, program = PROGRAM } = {}) {
    const quiet = ["--metrics-bind-address=0", "--health-probe-bind-address=0"];
    this.process = spawn(node, [program, "operator", `--kubeconfig=${kubeconfig}`, ...quiet, ...flags]);
    for (const stream of [this.process.stdout, this.process.stderr])
      stream.on("data", (chunk) => (this.output += chunk));
    this.exited = once(this.process, "close").then(([code]) => code);
    started.push(this);
  }

  async logged(message) {
    await eventually(() => {
      const hasLogged = this.output.includes(`"msg":"${message}"`);
      if (!hasLogged && this.process.exitCode !== null) throw new Hopeless(`The operator exited:\n${this.output}`);
      expect(hasLogged, this.output.slice(-2000)).toBe(true);
    });
    return this;
  }

  kill(signal = "SIGKILL") {
    this.process.kill(signal);
    return this.exited;
  }

  errors() {
    return this.output.split("\n").filter((line) => line.includes('"level":"error"'));
  }
}

export function startOperator(options?) {
  return new Operator(options).logged("working");
}

export async function killOperators() {
  await Promise.all(started.splice(0).map((operator) => operator.kill()));
}

/** Gives an account of the namespace rights in the whole cluster. */
export function grant(space, account, rules) {
  const [apiGroup, name] = ["rbac.authorization.k8s.io", `${space.name}-${account}`];
  const common = { apiVersion: `${apiGroup}/v1`, metadata: { name, labels: MADE_BY_A_TEST } };
  const subjects = [{ kind: "ServiceAccount", namespace: space.name, name: account }];
  const items = [
    { ...common, kind: "ClusterRole", rules },
    { ...common, kind: "ClusterRoleBinding", roleRef: { apiGroup, kind: "ClusterRole", name }, subjects },
  ];
  return kubectl(["create", "-f", "-"], { apiVersion: "v1", kind: "List", items });
}

/** A token with the rights that the chart gives the operator, except for Leases. */
export async function tokenFor(space, account, values = {}, change = (rules) => rules) {
  const role = (await renderChart(values)).find(
    ({ kind, metadata }) => kind === "ClusterRole" && metadata.name === "firesteel-controller",
  );
  await kubectl(["-n", space.name, "create", "serviceaccount", account]);
  await grant(space, account, change(role.rules));
  return (await kubectl(["-n", space.name, "create", "token", account])).trim();
}

/** Options for an operator that serves one namespace, with the chart's rights alone. */
export async function asInstalled(space, flags: string[] = [], values = {}) {
  const token = await tokenFor(space, "installed", values);
  return {
    kubeconfig: writeKubeconfig({ server: access.server }, { token }),
    flags: [`--namespaces=${space.name}`, ...flags],
  };
}
