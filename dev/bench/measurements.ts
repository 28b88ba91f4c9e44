// Each measurement runs beside a control plane that has been started for it alone.
import type { KubeClient } from "../../src/kube/client.ts";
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
import { type Figures, median, timeOf } from "./figures.ts";
import { measureLives, soak } from "./lives.ts";
import { measureSettled } from "./settled.ts";
import { cpuSeconds, createNamespace, untilQuiet, withOperator } from "./stage.ts";

const WARM_UP = 100;
const SINGLES = 50;
const FLOOD = 2000;
const SUBMITS_PER_WORKER = 2;
const DRY_RUNS = 21;

type Submit = (client: KubeClient, namespace: string, name: string) => Promise<unknown>;

async function contend(
  client: KubeClient,
  who: string,
  submit: Submit,
  settle = async (): Promise<void> => {},
  size = 1000,
): Promise<Figures> {
  const time = async (timer: typeof timeBurst, count: number): Promise<number> => {
    const namespace = await createNamespace(client);
    await settle();
    return timer(client, namespace, count, (name) => submit(client, namespace, name));
  };
  await time(timeBurst, WARM_UP);
  const singles = size === 1000 ? { [`${who}SingleMs`]: await time(timeSingles, SINGLES) } : {};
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
      width * SUBMITS_PER_WORKER,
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

export const MEASUREMENTS: Record<string, (client: KubeClient) => Promise<Figures>> = {
  bare: (client) => contend(client, "bare", submitBare),
  firesteel: (client) =>
    withOperator(async (operator) => {
      await untilQuiet(operator);
      return {
        idleMegabytes: operator.megabytes(),
        ...(await contend(client, "firesteel", createApplication, () => untilQuiet(operator))),
      };
    }),
  "spark-submit": measureSparkSubmit,
  lives: measureLives,
  "bare-large": (client) => contend(client, "bare", submitBare, undefined, 10_000),
  "firesteel-large": (client) =>
    withOperator((operator) => contend(client, "firesteel", createApplication, () => untilQuiet(operator), 10_000)),
  flood: (client) => withOperator(() => measureFlood(client)),
  "dry-run": measureDryRun,
  settled: measureSettled,
  soak,
};

/** What `npm run bench` can be asked for by name. */
export const PARTS: Record<string, { measurements: string[]; isRepeated: boolean }> = {
  burst: { measurements: ["bare", "firesteel", "spark-submit", "lives"], isRepeated: true },
  large: { measurements: ["bare-large", "firesteel-large"], isRepeated: true },
  flood: { measurements: ["flood"], isRepeated: true },
  "dry-run": { measurements: ["dry-run"], isRepeated: true },
  settled: { measurements: ["settled"], isRepeated: false },
  soak: { measurements: ["soak"], isRepeated: false },
};
