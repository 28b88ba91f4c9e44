// The measurements by name. One that needs a cluster gets one that has been started for it alone.
import type { KubeClient } from "../../src/kube/client.ts";
import type { Artifact } from "../cluster/artifacts.ts";
import type { ClusterNeeds } from "../cluster/cluster.ts";
import { HOST_JAVA } from "../cluster/layers.ts";
import { SPARK } from "../cluster/spark-layers.ts";
import history from "../demo/history.json" with { type: "json" };
import { PROGRAM } from "../paths.ts";
import { type Argv, run } from "../processes.ts";
import { sparkSubmit } from "../spark-submit.ts";
import {
  checkPodCount,
  createApplication,
  IN_FLIGHT,
  inParallel,
  SPEC,
  submitBare,
  timeBurst,
  timeSingles,
} from "./burst.ts";
import { measureCrash } from "./crash.ts";
import { type Figures, median, timeOf } from "./figures.ts";
import { measureFiles } from "./files.ts";
import { measureFirstTask } from "./first-task/measure.ts";
import { type Scenario, SCENARIOS } from "./first-task/scenarios.ts";
import { measureLives } from "./lives.ts";
import { measureSettled } from "./settled.ts";
import { soak } from "./soak.ts";
import { connect, cpuSeconds, createNamespace, untilQuiet, withOperator } from "./stage.ts";
import { measureHanging, measureNamespaces, measureSchedules } from "./tenants.ts";

const BURST = 1000;
const LARGE_BURST = 10_000;
const WARM_UP = 100;
const SINGLES = 50;
const FLOOD = 2000;
const DRY_RUNS = 21;

type Submit = (client: KubeClient, namespace: string, name: string) => Promise<unknown>;

async function contend(
  client: KubeClient,
  who: string,
  submit: Submit,
  size: number,
  settle = async (): Promise<void> => {},
): Promise<Figures> {
  const time = async (timer: typeof timeBurst, count: number): Promise<number> => {
    const namespace = await createNamespace(client);
    await settle();
    return timer(client, namespace, count, (name) => submit(client, namespace, name));
  };
  await time(timeBurst, WARM_UP);
  const singles = size === BURST ? { [`${who}SingleMs`]: await time(timeSingles, SINGLES) } : {};
  return { ...singles, [`${who}${size}`]: await time(timeBurst, size) };
}

async function measureSparkSubmit(client: KubeClient): Promise<Figures> {
  const args = [
    "--driver-memory",
    "512m",
    "--executor-memory",
    "512m",
    "--class",
    SPEC.mainClass,
    SPEC.mainApplicationFile,
  ];
  const [rates, costs]: [number[], number[]] = [[], []];
  for (const width of [1, 2, 4]) {
    const [namespace, count, cpuBefore] = [
      await createNamespace(client),
      Math.max(width, 2),
      cpuSeconds("self", "children"),
    ];
    rates.push(
      (count * 60_000) / (await timeOf(() => inParallel(count, width, () => sparkSubmit("4.3.0", namespace, args)))),
    );
    costs.push(((cpuSeconds("self", "children") - cpuBefore) * 1000) / count);
    await checkPodCount(client, namespace, count);
  }
  return { sparkSubmit: Math.max(...rates), sparkSubmitCpuMs: Math.min(...costs) };
}

/** The one comes when the whole flood has been created, which is when the queue is longest. */
async function measureFlood(client: KubeClient): Promise<Figures> {
  const [flooded, other] = [await createNamespace(client), await createNamespace(client)];
  let waited = Promise.resolve(Number.NaN);
  const rate = await timeBurst(client, flooded, FLOOD, async (name) => {
    await createApplication(client, flooded, name);
    if (name === `app-${FLOOD - IN_FLIGHT}`)
      waited = timeSingles(client, other, 1, (one) => createApplication(client, other, one));
  });
  return { floodMs: (FLOOD * 60_000) / rate, floodWaitMs: await waited };
}

async function measureDryRun(): Promise<Figures> {
  const commands: Record<string, Argv> = {
    nodeMs: [process.execPath, "-e", "0"],
    dryRunMs: [
      process.execPath,
      PROGRAM,
      "submit",
      "--dry-run",
      "--image",
      SPEC.image,
      "--class",
      SPEC.mainClass,
      SPEC.mainApplicationFile,
    ],
  };
  const times = Object.entries(commands).map(([name, argv]) => ({ name, argv, values: [] as number[] }));
  // An empty environment, as a variable such as NODE_EXTRA_CA_CERTS would slow both down and flatter the ratio.
  for (let count = 0; count < DRY_RUNS; count++)
    for (const { argv, values } of times) values.push(await timeOf(() => run(argv, { env: {} })));
  return Object.fromEntries(times.map(({ name, values }) => [name, median(values)]));
}

export interface Measurement {
  /** Beside its cluster, if it has one. */
  take(): Promise<Figures>;
  cluster?: ClusterNeeds;
  /** If not, it is long or has rounds of its own. */
  isRepeated: boolean;
}

function onControlPlane(take: (client: KubeClient) => Promise<Figures>, artifacts: Artifact[] = []): Measurement {
  return { take: () => take(connect()), cluster: { images: [], artifacts }, isRepeated: true };
}

function once(measurement: Measurement): Measurement {
  return { ...measurement, isRepeated: false };
}

function measureFiresteel(client: KubeClient, size: number): Promise<Figures> {
  return withOperator(async (operator) => {
    await untilQuiet(operator);
    const idle: Figures = size === BURST ? { idleMegabytes: operator.megabytes() } : {};
    return { ...idle, ...(await contend(client, "firesteel", createApplication, size, () => untilQuiet(operator))) };
  });
}

/** As the chart sets it up for a claim. No pod runs, so neither the claim nor the server need exist. */
function measureWithHistory(client: KubeClient): Promise<Figures> {
  return withOperator(async (operator) => {
    await untilQuiet(operator);
    return contend(client, "history", createApplication, BURST, () => untilQuiet(operator));
  }, history.flags);
}

/** Each has a node of its own, so that none is up for long. */
function onNode(scenario: Scenario): [string, Measurement] {
  const take = (): Promise<Figures> => measureFirstTask(connect(), scenario);
  return [scenario.name, { take, cluster: { images: [scenario.image] }, isRepeated: false }];
}

export const MEASUREMENTS: Record<string, Measurement> = {
  ...Object.fromEntries(SCENARIOS.map(onNode)),
  bare: onControlPlane((client) => contend(client, "bare", submitBare, BURST)),
  firesteel: onControlPlane((client) => measureFiresteel(client, BURST)),
  "firesteel-history": onControlPlane(measureWithHistory),
  "spark-submit": onControlPlane(measureSparkSubmit, [HOST_JAVA, SPARK["4.3.0"]]),
  lives: onControlPlane(measureLives),
  "bare-large": once(onControlPlane((client) => contend(client, "bare", submitBare, LARGE_BURST))),
  "firesteel-large": once(onControlPlane((client) => measureFiresteel(client, LARGE_BURST))),
  crash: once(onControlPlane(measureCrash)),
  flood: onControlPlane((client) => withOperator(() => measureFlood(client))),
  hanging: onControlPlane(measureHanging),
  schedules: onControlPlane(measureSchedules),
  namespaces: once(onControlPlane(measureNamespaces)),
  "dry-run": { take: measureDryRun, isRepeated: true },
  files: { take: measureFiles, isRepeated: true },
  settled: once(onControlPlane(measureSettled)),
  soak: once(onControlPlane(soak)),
};

/** What a whole run consists of. `npm run bench` takes the name of a part, or of one measurement. */
export const PARTS: Record<string, string[]> = {
  "first-task": SCENARIOS.map(({ name }) => name),
  burst: ["bare", "firesteel", "spark-submit", "lives"],
  history: ["firesteel", "firesteel-history"],
  large: ["bare", "firesteel", "bare-large", "firesteel-large"],
  crash: ["crash"],
  flood: ["flood"],
  hanging: ["hanging"],
  schedules: ["schedules"],
  namespaces: ["namespaces"],
  "dry-run": ["dry-run"],
  files: ["files"],
  settled: ["settled"],
  soak: ["soak"],
};
