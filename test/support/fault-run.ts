// Many applications with mixed fates, under operators that are killed and an API server behind a faulty proxy.
// The test plays the kubelet, so it knows what each run really did; an independent watch counts what the operator did.
import { expect } from "vitest";
import { eventually, path, watch } from "./kube.ts";
import { markExited, markRunning } from "./kubelet.ts";
import { Namespace, stateOf } from "./namespace.ts";
import { Operator, startOperator } from "./operator.ts";
import { startProxy } from "./proxy.ts";
import { unscheduled } from "./specs.ts";

const retrying = (onFailureRetries) => ({
  restartPolicy: { type: "OnFailure", onFailureRetries, onFailureRetryInterval: 1 },
});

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
];

export function seededRandom(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

function actions(space) {
  const appOf = (pod) => pod.metadata.labels["sparkoperator.k8s.io/app-name"];
  return {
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
  const isFinished = (app) => ["COMPLETED", "FAILED"].includes(stateOf(app));
  const isKept = ({ metadata: { labels = {}, finalizers } }) => {
    const app = apps.get(labels["sparkoperator.k8s.io/app-name"]);
    return (
      app?.status?.submissionID === labels["sparkoperator.k8s.io/submission-id"] &&
      app !== undefined &&
      finalizers === undefined
    );
  };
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
    leftovers: [...services, ...[...pods, ...configMaps].filter((object) => !isKept(object))].map(
      ({ metadata }) => metadata.name,
    ),
  };
}

export async function faultRun({ applications, kills }) {
  const [space, proxy, random] = [await Namespace.create(), await startProxy(), seededRandom(20_261_221)];
  const fates = new Map(
    Array.from({ length: applications }, (_, index) => [`app-${index}`, FATES[index % FATES.length]]),
  );
  const [act, runs, kubeletErrors] = [actions(space), new Map(), [] as unknown[]];
  const kubelet = await watch(path("pods", space.name), (type, pod) => {
    if (type !== "ADDED") return;
    const name = pod.metadata.labels["sparkoperator.k8s.io/app-name"];
    runs.set(name, (runs.get(name) ?? 0) + 1);
    const action = act[fates.get(name).runs[runs.get(name) - 1] ?? "succeed"];
    markRunning(pod)
      .then(action)
      .catch((error) => kubeletErrors.push(error));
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
  await eventually(async () => expect(await tally(space, fates)).toEqual(clean));
  kubelet.check();
  kubelet.stop();
  proxy.close();
  expect(kubeletErrors).toEqual([]);
  const drivers = [...runs.values()].reduce((sum, each) => sum + each);
  console.log(
    `${applications} applications, ${drivers} drivers, ${kills} kills, ${faults} faults in ${proxy.calls.length} requests: all five counts are 0`,
  );
}
