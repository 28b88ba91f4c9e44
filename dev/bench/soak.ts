// A leader and its standby under a steady churn of applications that end in every way.
import { setTimeout as delay } from "node:timers/promises";
import { ANNOTATION } from "../../src/api/names.ts";
import type { KubeClient } from "../../src/kube/client.ts";
import { listWhere } from "../../src/kube/list.ts";
import { applicationPath, pathOf, podPath } from "../../src/kube/model/paths.ts";
import { waitUntil } from "../processes.ts";
import { createApplication } from "./burst.ts";
import type { Figures } from "./figures.ts";
import { earlyAndLate, type Reading } from "./flatness.ts";
import { Lives, report } from "./lives.ts";
import { createNamespace, type RunningOperator, startStandby, sumOf, tell, untilQuiet, withOperator } from "./stage.ts";

const SOAK_SECONDS = 20 * 60;
const LIVES_A_SECOND = 3;
const TIME_TO_LIVE = { timeToLiveSeconds: 20 };
// Its timer would outlast the soak, if the deletion of its application did not clear it.
const DEADLINES = { startDeadlineSeconds: 3600, activeDeadlineSeconds: 3600 };
const ONE_RETRY = { restartPolicy: { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 2 } };

interface Fate {
  spec: object;
  /** What happens after the application's creation. */
  play(lives: Lives, name: string): Promise<unknown>;
}

/** Spark deletes an executor that has failed. */
async function fail(lives: Lives, name: string, attempt: number): Promise<void> {
  const { driver, executor } = await lives.run(name, attempt);
  await report(lives.client, executor, "Failed");
  await lives.client.delete(podPath(executor.metadata));
  await report(lives.client, driver, "Failed");
}

function remove({ client, namespace }: Lives, name: string): Promise<unknown> {
  return client.delete(applicationPath(namespace, name));
}

const FATES: Record<string, Fate> = {
  expires: { spec: TIME_TO_LIVE, play: (lives, name) => lives.succeed(name) },
  "deleted-when-done": { spec: {}, play: (lives, name) => lives.succeed(name).then(() => remove(lives, name)) },
  "deleted-running": { spec: DEADLINES, play: (lives, name) => lives.run(name).then(() => remove(lives, name)) },
  "deleted-pending": {
    spec: DEADLINES,
    play: (lives, name) => lives.until(name, (status) => status?.executionAttempts).then(() => remove(lives, name)),
  },
  retried: {
    spec: { ...TIME_TO_LIVE, ...ONE_RETRY },
    play: (lives, name) => fail(lives, name, 1).then(() => lives.succeed(name, 2)),
  },
  fails: {
    spec: { ...TIME_TO_LIVE, ...ONE_RETRY },
    async play(lives, name) {
      for (const attempt of [1, 2]) await fail(lives, name, attempt);
      await lives.reaches(name, "FAILED");
    },
  },
  killed: {
    spec: TIME_TO_LIVE,
    async play(lives, name) {
      await lives.run(name);
      const metadata = { annotations: { [ANNOTATION.kill]: "true" } };
      await lives.client.patch(applicationPath(lives.namespace, name), { metadata });
      await lives.reaches(name, "FAILED");
    },
  },
  blocked: {
    spec: { ...TIME_TO_LIVE, startDeadlineSeconds: 5, driver: { serviceAccount: "missing" } },
    play: (lives, name) => lives.reaches(name, "FAILED"),
  },
};

async function read(operator: RunningOperator): Promise<Reading["Leader"]> {
  const scrape = await operator.scrape();
  return {
    Megabytes: operator.megabytes(),
    // The young generation is nearly all garbage.
    Heap: sumOf(scrape, /^nodejs_heap_space_size_used_bytes\{space="(?!new)/) / 1e6,
    Handles: sumOf(scrape, /^process_open_fds /),
    Timers: sumOf(scrape, /^nodejs_active_resources\{type="Timeout"/),
  };
}

/** The fewest of several readings, as a request for the Lease has a timer for a moment. */
async function timersAtRest(operator: RunningOperator): Promise<number> {
  const counts: number[] = [];
  while (counts.length < 2) counts.push(await untilQuiet(operator).then(async () => (await read(operator)).Timers));
  return Math.min(...counts);
}

/** Calls `work` at even intervals, however long each call takes. One that fails is uncaught, and ends the soak. */
async function repeat<T>(timesASecond: number, work: (index: number) => Promise<T>): Promise<T[]> {
  const [startMs, calls] = [performance.now(), [] as Promise<T>[]];
  while (calls.length < SOAK_SECONDS * timesASecond) {
    calls.push(work(calls.length));
    await delay(Math.max(0, startMs + (calls.length * 1000) / timesASecond - performance.now()));
  }
  return Promise.all(calls);
}

export function soak(client: KubeClient): Promise<Figures> {
  return withOperator(async (leader) => {
    const [namespace, standby] = await Promise.all([createNamespace(client), startStandby()]);
    const lives = await Lives.start(client, namespace);
    const idleTimers = await timersAtRest(leader);
    const fates = Object.entries(FATES);
    const churn = repeat(LIVES_A_SECOND, async (index) => {
      const [kind, fate] = fates[index % fates.length] ?? [];
      await createApplication(client, namespace, `${kind}-${index}`, fate?.spec);
      await fate?.play(lives, `${kind}-${index}`);
    });
    const watch = repeat(1, async (second): Promise<Reading> => {
      const reading = { Leader: await read(leader), Standby: await read(standby) };
      if (second % 60 === 0) tell(JSON.stringify(reading, (_, value) => (value > 0 ? Math.round(value) : value)));
      return reading;
    });
    const [played, readings] = await Promise.all([churn, watch]);

    for (const path of [applicationPath(namespace), pathOf("v1", "pods", namespace)])
      await waitUntil(`${path} to be empty`, async () => (await listWhere(client, path)).length === 0);
    const timersLeft = (await timersAtRest(leader)) - idleTimers;
    await standby.stop();
    return { soakLives: played.length, ...earlyAndLate(readings), timersLeft };
  });
}
