// Many applications with mixed fates, under operators that are killed and an API server behind a faulty proxy.
// The test plays the kubelet, so it knows what each run really did; an independent watch counts what the operator did.
import { expect, onTestFinished } from "vitest";
import { addWebhook } from "./admission.ts";
import { eventually, path, watch } from "./kube.ts";
import { bind, markExited, markRunning, preempt, reportAndRemove, toldToStop } from "./kubelet.ts";
import { Namespace, stateOf } from "./namespace.ts";
import { Operator, startOperator } from "./operator.ts";
import { startProxy } from "./proxy.ts";
import { loseAndRestore } from "./restore.ts";
import { unscheduled } from "./specs.ts";

const retrying = (onFailureRetries) => ({
  restartPolicy: { type: "OnFailure", onFailureRetries, onFailureRetryInterval: 1 },
});

/** A webhook takes the attempt's label off a pod with this argument. */
const UNLABELLED = "unlabelled";
const ID = "sparkoperator.k8s.io/submission-id";
// The operator may be dead for most of the run.
const PATIENCE_MS = 1_500_000;

/** What happens to each run in turn, and so exactly how many runs there must be. */
const FATES = [
  { spec: {}, runs: ["succeed"], ends: "COMPLETED" },
  { spec: {}, runs: ["fail"], ends: "FAILED" },
  { spec: retrying(2), runs: ["fail", "fail", "fail"], ends: "FAILED" },
  { spec: retrying(3), runs: ["fail", "succeed"], ends: "COMPLETED" },
  { spec: retrying(1), runs: ["deletePod", "succeed"], ends: "COMPLETED" },
  { spec: retrying(1), runs: ["succeedAndDeletePod"], ends: "COMPLETED" },
  { spec: {}, runs: ["edit", "succeed"], ends: "COMPLETED" },
  {
    spec: { restartPolicy: { type: "Always", onFailureRetryInterval: 1 } },
    runs: ["succeed", "deletePod", "fail", "kill"],
    ends: "FAILED",
  },
  { spec: { timeToLiveSeconds: 1 }, runs: ["succeed"], ends: undefined },
  { spec: {}, runs: ["deleteApplication"], ends: undefined },
  { spec: {}, runs: ["suspendTooLate"], ends: "COMPLETED" },
  { spec: retrying(1), runs: ["killTooLate"], ends: "COMPLETED" },
  { spec: retrying(1), runs: ["preemptTooLate"], ends: "COMPLETED" },
  { spec: retrying(1), runs: ["trapPreemption", "succeed"], ends: "COMPLETED" },
  { spec: {}, runs: ["trapDeletion"], ends: "FAILED" },
  { spec: { ...retrying(1), arguments: [UNLABELLED] }, runs: ["fail", "succeed"], ends: "COMPLETED" },
  { spec: {}, runs: ["restoreRunning", "succeed"], ends: "COMPLETED" },
  { spec: retrying(1), runs: ["restoreWithoutDriver"], ends: "SUSPENDED" },
  { spec: {}, runs: ["restoreFinished"], ends: "COMPLETED" },
  { spec: {}, runs: ["restoreFinishedWithoutStatus"], ends: "SUSPENDED" },
];

export function seededRandom(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

function actions(space, atTheEnd) {
  const appOf = (pod) => pod.metadata.labels["sparkoperator.k8s.io/app-name"];
  const shows = (pod, status) =>
    eventually(async () => expect(await space.status(appOf(pod))).toMatchObject(status), PATIENCE_MS);
  const RUNNING = { applicationState: { state: "RUNNING" } };
  /** The program exits 0 that long before the stop, or else because of it. No event tells of either. */
  const stopping = (stop, agoMs?) => async (pod) => {
    await bind(pod, atTheEnd);
    await shows(pod, RUNNING);
    const endedMs = Date.now() - agoMs;
    await stop(pod);
    await toldToStop(pod, PATIENCE_MS);
    await space.edit({ suspend: false }, appOf(pod));
    await reportAndRemove(pod, 0, endedMs || undefined);
  };
  const restoring = (state, options) => async (pod) => {
    if (state === "COMPLETED") await markExited(pod, 0);
    await shows(pod, { applicationState: { state } });
    await loseAndRestore(space, appOf(pod), options);
  };
  return {
    suspendTooLate: stopping((pod) => space.edit({ suspend: true }, appOf(pod)), 0),
    killTooLate: stopping((pod) => space.annotate({ "firesteel.dev/kill": "1" }, appOf(pod)), 0),
    preemptTooLate: stopping(preempt, 1000),
    trapPreemption: stopping(preempt),
    trapDeletion: stopping((pod) => space.delete("pods", pod.metadata.name)),
    restoreRunning: restoring("RUNNING", { withStatus: true }),
    restoreWithoutDriver: restoring("RUNNING", { withStatus: true, without: ["pods"] }),
    restoreFinished: restoring("COMPLETED", { withStatus: true }),
    restoreFinishedWithoutStatus: restoring("COMPLETED", {}),
    succeed: (pod) => markExited(pod, 0),
    fail: (pod) => markExited(pod, 1),
    deletePod: (pod) => space.delete("pods", pod.metadata.name),
    async succeedAndDeletePod(pod) {
      // It ended a minute ago, as far as anyone can tell, and is being tidied away.
      await markExited(pod, 0, "Completed", Date.now() - 60_000);
      await space.delete("pods", pod.metadata.name);
    },
    edit: (pod) => space.edit({ arguments: ["edited"] }, appOf(pod)),
    kill: (pod) => space.annotate({ "firesteel.dev/kill": "1" }, appOf(pod)),
    deleteApplication: (pod) => space.delete("sparkapplications", appOf(pod)),
  };
}

function faultOf(random) {
  const faults = [
    { refuse: 500 },
    { refuse: 429 },
    { refuse: 503 },
    { cut: "before" },
    { cut: "after" },
    { delayMs: 300 },
    { delayMs: 30 },
  ];
  return faults[Math.floor((random() * faults.length) / 0.15)];
}

async function tally(space, fates) {
  const apps = new Map<string, any>((await space.list("sparkapplications")).map((app) => [app.metadata.name, app]));
  const count = (isWrong) =>
    [...fates].filter(([name, fate]) => isWrong(name, fate, apps.get(name))).map(([name]) => name);
  const isFinished = (app) =>
    ["COMPLETED", "FAILED"].includes(stateOf(app)) || app?.status.diagnosis?.reason === "Restored";
  const isKept = ({ metadata: { uid, labels = {}, finalizers, ownerReferences } }) => {
    const app = apps.get(labels["sparkoperator.k8s.io/app-name"]);
    const attempt = app?.status.attempts?.at(-1);
    // An application that has lost its status keeps what it had, until it goes itself.
    const isOfLastAttempt = !attempt || attempt.submissionID === labels[ID] || attempt.podUID === uid;
    return app !== undefined && ownerReferences?.[0].uid === app.metadata.uid && isOfLastAttempt && !finalizers;
  };
  // Its driver may yet be restored, and would need that Service.
  const awaitsDriver = ({ metadata: { name, labels } }) =>
    name.endsWith("-driver-svc") &&
    apps.get(labels["sparkoperator.k8s.io/app-name"])?.status.diagnosis?.reason === "Restored";
  const made = (plural) => space.list(plural, "sparkoperator.k8s.io/app-name");
  const [pods, configMaps, services] = await Promise.all(["pods", "configmaps", "services"].map(made));
  return {
    duplicateDrivers: [...space.overlaps],
    extraRuns: count((name, fate) => space.drivers(name).length > fate.runs.length),
    wrongVerdicts: count(
      (name, fate, app) =>
        isFinished(app) &&
        fate.ends !== undefined &&
        (stateOf(app) !== fate.ends || space.drivers(name).length < fate.runs.length),
    ),
    stuck: count((_, fate, app) => (fate.ends === undefined ? app !== undefined : !isFinished(app))),
    leftovers: [
      ...services.filter((service) => !(awaitsDriver(service) && isKept(service))),
      ...[...pods, ...configMaps].filter((object) => !isKept(object)),
    ].map(({ metadata }) => metadata.name),
  };
}

export async function faultRun({ applications, kills }) {
  const [space, proxy, random] = [await Namespace.create(), await startProxy(), seededRandom(20_261_221)];
  const fates = new Map(
    Array.from({ length: applications }, (_, index) => [`app-${index}`, FATES[index % FATES.length]]),
  );
  const [cleanups, acting] = [[] as any[], [] as Promise<unknown>[]];
  onTestFinished(() => Promise.all(cleanups.map((cleanup) => cleanup())).then(() => {}));
  const [act, runs, kubeletErrors] = [actions(space, (cleanup) => cleanups.push(cleanup)), new Map(), [] as unknown[]];
  await addWebhook(space, ["CREATE", "UPDATE"], "pods", ({ object: { metadata, spec } }) => {
    const isEdited = spec.containers[0].args?.includes(UNLABELLED) && ID in metadata.labels;
    return isEdited ? { patch: [{ op: "remove", path: `/metadata/labels/${ID.replace("/", "~1")}` }] } : {};
  });
  const kubelet = await watch(path("pods", space.name), (type, pod) => {
    if (type !== "ADDED") return;
    const name = pod.metadata.labels["sparkoperator.k8s.io/app-name"];
    runs.set(name, (runs.get(name) ?? 0) + 1);
    const action = act[fates.get(name).runs[runs.get(name) - 1] ?? "succeed"];
    acting.push(
      markRunning(pod)
        .then(action)
        .catch((error) => kubeletErrors.push(error)),
    );
  });

  const unsubmitted = [...fates];
  let faults = 0;
  for (let killed = 0; killed < kills; killed++) {
    proxy.fault = () => undefined;
    const operator = await new Operator({ kubeconfig: proxy.kubeconfig }).logged("working");
    // Each operator dies in the middle of its work: as one of its writes takes effect.
    const batch = unsubmitted.splice(0, Math.ceil(unsubmitted.length / (kills - killed)));
    let writesLeft = 1 + Math.floor(random() * batch.length * 12);
    proxy.fault = ({ method }) => {
      if (method !== "GET" && --writesLeft <= 0) return { afterwards: () => operator.kill() };
      const fault = faultOf(random);
      if (fault) faults++;
      return fault;
    };
    if (random() < 0.3) proxy.cutWatches();
    await Promise.all(batch.map(([name, fate]) => space.submit(unscheduled(fate.spec), name)));
    expect(await operator.exited, operator.output).toBe(null);
  }

  proxy.fault = () => undefined;
  await startOperator({ kubeconfig: proxy.kubeconfig });
  const clean = { duplicateDrivers: [], extraRuns: [], wrongVerdicts: [], stuck: [], leftovers: [] };
  await eventually(async () => {
    await Promise.all(acting);
    expect(await tally(space, fates)).toEqual(clean);
  });
  kubelet.check();
  kubelet.stop();
  proxy.close();
  expect(kubeletErrors).toEqual([]);
  const drivers = [...runs.values()].reduce((sum, each) => sum + each);
  console.log(
    `${applications} applications, ${drivers} drivers, ${kills} kills, ${faults} faults in ${proxy.calls.length} requests: all five counts are 0`,
  );
}
