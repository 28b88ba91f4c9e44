// The real API server of the cluster under test.
import { setTimeout as delay } from "node:timers/promises";
import { TEST_LABEL } from "../../dev/context/facts.ts";
import { PROJECT_DIR } from "../../dev/paths.ts";
import { KUBECONFIG } from "./target.ts";
import { run } from "../../dev/processes.ts";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import { hasStatus, unless } from "../../src/kube/errors.ts";
import { pathOf } from "../../src/kube/model/paths.ts";

export { TEST_LABEL };

export const MADE_BY_A_TEST = { [TEST_LABEL]: "true" };

/** Made at its first use, so that a unit test can import scenarios while there is no cluster. */
function lazy<T extends object>(make: () => T): T {
  let made;
  const read = (_, key) => {
    const value = (made ??= make())[key];
    return typeof value === "function" ? value.bind(made) : value;
  };
  return new Proxy({} as T, { get: read });
}

export const access = lazy(() => loadAccess({ kubeconfig: KUBECONFIG }, {}));
export const client = lazy(() => new KubeClient(access));

export function kubectl(args, input?) {
  const text = typeof input === "object" ? JSON.stringify(input) : input;
  return run(["kubectl", `--kubeconfig=${KUBECONFIG}`, ...args], { cwd: PROJECT_DIR, input: text });
}

/** Waits until the assertions in `check` hold, and returns its result. */
export async function eventually(check, timeoutMs = 120_000) {
  const deadlineMs = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (error instanceof Hopeless || Date.now() > deadlineMs) throw error;
      await delay(200);
    }
  }
}

/** Ends an `eventually` at once. */
export class Hopeless extends Error {}

const VERSIONS = {
  sparkapplications: "sparkoperator.k8s.io/v1beta2",
  scheduledsparkapplications: "sparkoperator.k8s.io/v1beta2",
  sparkconnects: "sparkoperator.k8s.io/v1alpha1",
  leases: "coordination.k8s.io/v1",
  ingresses: "networking.k8s.io/v1",
  networkpolicies: "networking.k8s.io/v1",
  httproutes: "gateway.networking.k8s.io/v1",
  poddisruptionbudgets: "policy/v1",
};

export function path(plural, namespace?, name?) {
  return pathOf(VERSIONS[plural] ?? "v1", plural, namespace, name);
}

export function get(plural, namespace, name): Promise<any> {
  return unless([404], client.get(path(plural, namespace, name)));
}

export async function list(plural, namespace?, labelSelector?) {
  return (await client.get<any>(path(plural, namespace), { labelSelector })).items;
}

/** Calls `onEvent` for each change from now on, with none of the operator's own watch code. Returns its stop. */
export async function watch(collection, onEvent, { mayRelist = false } = {}) {
  const stop = new AbortController();
  let { resourceVersion } = (await client.get<any>(collection, { limit: 1 })).metadata;
  const relist = async () => {
    const { items, metadata } = await client.get<any>(collection);
    resourceVersion = metadata.resourceVersion;
    for (const item of items) onEvent("MODIFIED", item);
  };
  const follow = async () => {
    const query = { watch: true, resourceVersion };
    for await (const line of await client.lines({ method: "GET", path: collection, query }, stop.signal, 3_600_000)) {
      const { type, object } = JSON.parse(line);
      if (type === "ERROR" && object.code === 410 && mayRelist) return relist();
      if (type === "ERROR") throw new Error(object.message);
      resourceVersion = object.metadata.resourceVersion;
      onEvent(type, object);
    }
  };
  let failure;
  void (async () => {
    // After a change of the CRD the API server asks for patience. The watch resumes where it was, and so misses nothing.
    while (!stop.signal.aborted)
      await follow().catch((error) => (hasStatus(error, 429) ? delay(error.retryAfterMs) : Promise.reject(error)));
  })().catch((error) => (failure = stop.signal.aborted ? undefined : error));
  return {
    stop: () => stop.abort(),
    /** A watch that broke has counted nothing, which must not pass for "nothing happened". */
    check() {
      if (failure) throw failure;
    },
  };
}

export async function installCrds() {
  await kubectl(["apply", "-f", "crds/"]);
  await kubectl(["wait", "--for=condition=Established", "-f", "crds/"]);
  // kubectl looks a short name up in its cache, which may date from before the CRDs. This renews it.
  await kubectl(["api-resources", "--api-group=sparkoperator.k8s.io"]);
}

/** With all their objects, and with whatever Helm has written on them. */
export function removeCrds() {
  return kubectl(["delete", "--ignore-not-found", "-f", "crds/"]);
}

/** The driver may end before the command's own answer is back. */
export function openGate(space, pod = "app-driver") {
  return kubectl(["-n", space.name, "exec", pod, "--", "touch", "/tmp/gate"]).catch(() => {});
}
