// A namespace for one test, with an independent record of every driver pod and every state that it ever held.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect } from "vitest";
import { parseAllDocuments } from "yaml";
import { withoutDefaultStatus } from "../../src/api/default-status.ts";
import { client, eventually, get, Hopeless, list, MADE_BY_A_TEST, path, watch } from "./kube.ts";
import { type Operator, startOperator } from "./operator.ts";

const RBAC = parseAllDocuments(readFileSync(new URL("../../examples/spark-rbac.yaml", import.meta.url), "utf8"));
const TERMINAL = ["COMPLETED", "FAILED"];

export const RESTRICTED = { "pod-security.kubernetes.io/enforce": "restricted" };

const open = new Set<Namespace>();

export function manifest(name, spec, metadata = {}) {
  return {
    apiVersion: "sparkoperator.k8s.io/v1beta2",
    kind: "SparkApplication",
    metadata: { name, ...metadata },
    spec,
  };
}

export function stateOf(app) {
  return app && withoutDefaultStatus(app).status?.applicationState.state;
}

export class Namespace {
  readonly name: string;
  /** Applications that ever had two drivers that had not ended. */
  readonly overlaps = new Set<string>();
  readonly #drivers = new Map<string, Map<string, any>>();
  readonly #states = new Map<string, string[]>();
  #watches: any[] = [];

  constructor(name = `test-${randomBytes(4).toString("hex")}`) {
    this.name = name;
  }

  static async create(labels = {}, name?) {
    const space = new Namespace(name);
    await client.create(path("namespaces"), {
      metadata: { name: space.name, labels: { ...labels, ...MADE_BY_A_TEST } },
    });
    open.add(space);
    for (const document of RBAC) {
      const object = document.toJS();
      const root = object.apiVersion === "v1" ? "/api/v1" : `/apis/${object.apiVersion}`;
      await client.create(`${root}/namespaces/${space.name}/${object.kind.toLowerCase()}s`, object);
    }
    await eventually(async () => expect(await space.get("serviceaccounts", "default")).toBeDefined());
    space.#watches = await Promise.all([
      watch(path("pods", space.name), (type, pod) => space.#onPod(type, pod)),
      // An upgrade of the CRD makes the API server forget its history.
      watch(path("sparkapplications", space.name), (_, app) => space.#onApplication(app), { mayRelist: true }),
    ]);
    return space;
  }

  #onPod(type, pod) {
    const { labels = {}, uid } = pod.metadata;
    if (labels["spark-role"] !== "driver") return;
    const app = labels["sparkoperator.k8s.io/app-name"];
    const drivers = this.#drivers.get(app) ?? new Map();
    const isLive = type !== "DELETED" && !["Succeeded", "Failed"].includes(pod.status.phase);
    const firstVersion = drivers.get(uid)?.firstVersion ?? Number(pod.metadata.resourceVersion);
    this.#drivers.set(app, drivers.set(uid, { ...pod, isLive, firstVersion }));
    if ([...drivers.values()].filter((driver) => driver.isLive).length > 1) this.overlaps.add(app);
  }

  #onApplication(app) {
    const states = this.#states.get(app.metadata.name) ?? [];
    if (stateOf(app) && stateOf(app) !== states.at(-1)) this.#states.set(app.metadata.name, [...states, stateOf(app)]);
  }

  /** Every driver pod that the application has had, as last seen. */
  drivers(name = "app") {
    for (const each of this.#watches) each.check();
    return [...(this.#drivers.get(name)?.values() ?? [])];
  }

  states(name = "app") {
    for (const each of this.#watches) each.check();
    return this.#states.get(name) ?? [];
  }

  get(plural, name) {
    return get(plural, this.name, name);
  }

  list(plural, labelSelector?) {
    return list(plural, this.name, labelSelector);
  }

  create(plural, object): Promise<any> {
    return client.create(path(plural, this.name), object);
  }

  patch(plural, name, changes): Promise<any> {
    return client.patch(path(plural, this.name, name), changes);
  }

  patchStatus(plural, name, status) {
    return client.patch(`${path(plural, this.name, name)}/status`, { status });
  }

  delete(plural, name, options?) {
    return client.delete(path(plural, this.name, name), options);
  }

  submit(spec, name = "app", metadata?) {
    return this.create("sparkapplications", manifest(name, spec, metadata));
  }

  schedule(spec, name = "often") {
    return this.create("scheduledsparkapplications", { ...manifest(name, spec), kind: "ScheduledSparkApplication" });
  }

  connect(spec, name = "sql") {
    return this.create("sparkconnects", {
      apiVersion: "sparkoperator.k8s.io/v1alpha1",
      kind: "SparkConnect",
      metadata: { name },
      spec,
    });
  }

  /** Waits until an object holds all of `expected`. */
  has(plural, name, expected = {}) {
    return eventually(async () => {
      const object = await this.get(plural, name);
      expect(object, `${plural}/${name}`).toBeDefined();
      expect(object, `${name}: ${JSON.stringify(object?.status)}`).toMatchObject(expected);
      return object;
    });
  }

  edit(spec, name = "app") {
    return this.patch("sparkapplications", name, { spec });
  }

  annotate(annotations, name = "app") {
    return this.patch("sparkapplications", name, { metadata: { annotations } });
  }

  /** Undefined until an operator has answered. */
  async status(name = "app") {
    const app = await this.get("sparkapplications", name);
    return app && withoutDefaultStatus(app).status;
  }

  /** Waits until status holds all of `expected`. */
  shows(expected, name = "app") {
    return eventually(async () => {
      const status = await this.status(name);
      expect(status, JSON.stringify([status?.applicationState, status?.diagnosis])).toMatchObject(expected);
      return status;
    });
  }

  /** Waits for a state, and fails at once, with the driver's log, if the application ends in another. */
  reaches(state, name = "app") {
    return eventually(async () => {
      const app = await this.get("sparkapplications", name);
      const isFinal = TERMINAL.includes(stateOf(app)) && app.status.observedGeneration === app.metadata.generation;
      if (isFinal && stateOf(app) !== state) {
        const log = await this.log(`${name}-driver`).catch(() => "");
        throw new Hopeless(
          `${name} is ${stateOf(app)}, not ${state}: ${JSON.stringify(app.status.diagnosis)}\n${log.slice(-5000)}`,
        );
      }
      expect(stateOf(app), `${name}: ${JSON.stringify(app?.status)}`).toBe(state);
      // The record must have caught up, or counting its drivers would prove nothing.
      expect(this.states(name).at(-1)).toBe(state);
      const podUID = app.status.attempts?.at(-1)?.podUID;
      if (podUID && podUID !== "unknown") expect(this.drivers(name).map((pod) => pod.metadata.uid)).toContain(podUID);
      return app.status;
    });
  }

  log(pod = "app-driver", container?) {
    return client.text({ method: "GET", path: `${path("pods", this.name, pod)}/log`, query: { container } });
  }

  logs(text, pod = "app-driver") {
    return eventually(async () => expect(await this.log(pod)).toContain(text));
  }

  async events(name = "app") {
    return (await this.list("events")).filter(({ involvedObject }) => involvedObject.name === name);
  }

  /** The holder of a failed attempt's log has the same labels, and their random names sort either way. */
  async attemptConfigMap(labelSelector) {
    const found = (await this.list("configmaps", labelSelector)).filter(({ data }) => "spark.properties" in data);
    expect(found).toHaveLength(1);
    return found[0];
  }

  /** By etcd's revisions. A FailedMount event would not tell: a busy kubelet gives one for ConfigMaps that exist, too. */
  async expectConfigMapBeforeDriver(name = "app") {
    const { metadata } = await this.attemptConfigMap(`sparkoperator.k8s.io/app-name=${name}`);
    expect(Number(metadata.resourceVersion)).toBeLessThan(this.drivers(name)[0].firstVersion);
  }

  /** All that applications made here and that still exists, as "kind/name". */
  async leftovers() {
    const found: string[] = [];
    for (const plural of ["pods", "services", "configmaps", "persistentvolumeclaims", "networkpolicies"]) {
      for (const { metadata } of await this.list(plural))
        if (metadata.ownerReferences || metadata.labels?.["sparkoperator.k8s.io/created-by-spark-operator"])
          found.push(`${plural}/${metadata.name}`);
    }
    return found;
  }

  #forget() {
    for (const each of this.#watches) each.stop();
    open.delete(this);
  }

  /** Deletes the namespace itself, as its owner would. */
  remove() {
    this.#forget();
    return client.delete(path("namespaces", undefined, this.name));
  }

  async close() {
    this.#forget();
    for (const plural of ["scheduledsparkapplications", "sparkconnects"]) await client.delete(path(plural, this.name));
    await client.json({ method: "DELETE", path: path("sparkapplications", this.name), timeoutMs: 120_000 });
    for (const { metadata } of await this.list("sparkapplications")) {
      await this.patch("sparkapplications", metadata.name, { metadata: { finalizers: null } }).catch(() => {});
    }
    // No operator may be left to take its finalizers off.
    const clear = async () => {
      for (const { metadata } of await this.list("pods")) {
        if (metadata.finalizers) await this.patch("pods", metadata.name, { metadata: { finalizers: null } });
        await this.delete("pods", metadata.name, { gracePeriodSeconds: 0 }).catch(() => {});
      }
    };
    await eventually(clear);
  }
}

export async function closeNamespaces() {
  await Promise.all([...open].map((space) => space.close()));
}

/** One operator for the whole file. It must get through it without an error of its own. */
export function useOperator(options?) {
  const shared = {
    current: undefined as unknown as Operator,
    async restart() {
      await shared.current.kill();
      expect(shared.current.errors()).toEqual([]);
      shared.current = await startOperator(options);
    },
  };
  beforeAll(async () => void (shared.current = await startOperator(options)));
  afterAll(async () => {
    await shared.current.kill();
    await closeNamespaces();
    expect(shared.current.errors()).toEqual([]);
  });
  return shared;
}

export const diagnosed = (reason, text = "") => ({
  diagnosis: { reason, message: expect.stringContaining(text), remedy: expect.any(String) },
});
