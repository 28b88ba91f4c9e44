// Causes each failure of the corpus on real pods. With RECORD=1 it also renews the recordings that `npm test` replays.
import { afterAll, beforeAll, test } from "vitest";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { cause } from "../../corpus/cause.ts";
import { saveRecording } from "../../corpus/recordings.ts";
import { expectRight, RUNS } from "../../corpus/runs.ts";
import { SERVERS } from "../../corpus/servers.ts";
import { startTap } from "../../corpus/tap.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { Namespace } from "../../support/namespace.ts";
import { startOperator, tokenFor } from "../../support/operator.ts";
import { skipWithoutKubelet } from "../../support/target.ts";

let files, tap, operator;
beforeAll(async () => {
  files = await serveJobFiles();
  // With the chart's default rights, which reach no Secret.
  tap = await startTap(await tokenFor(await Namespace.create(), "installed"));
  operator = await startOperator({ kubeconfig: tap.kubeconfig });
});
afterAll(async () => {
  await operator.kill();
  tap.close();
  files.close();
});

const runs = (areAlone) =>
  RUNS.filter(({ scenario }) => Boolean(scenario.alone) === areAlone).map((run) => [run.name, run] as const);

async function restartOperator(flags) {
  await operator.kill();
  operator = await startOperator({ kubeconfig: tap.kubeconfig, flags });
}

function toPlatform(flags) {
  const valueOf = (name) => flags.find((flag) => flag.startsWith(`--${name}=`)).slice(name.length + 3);
  const eventLogConf = JSON.parse(valueOf("event-log-conf"));
  return {
    ...DEFAULT_PLATFORM,
    historyServer: valueOf("history-server"),
    eventLogDir: valueOf("event-log-dir"),
    eventLogConf,
  };
}

async function check([name, run]: readonly any[], { onTestFinished, skip }) {
  skipWithoutKubelet(run.title, skip);
  const flags = await run.scenario.operatorFlags?.({ servers: SERVERS });
  if (flags) {
    await restartOperator(flags);
    onTestFinished(() => restartOperator([]));
  }
  const stopOperator = () => {
    onTestFinished(() => restartOperator([]));
    return operator.kill();
  };
  const { diagnosis, recording } = await cause(run, { files, tap, onTestFinished, stopOperator, restartOperator });
  if (process.env.RECORD) saveRecording(name, { ...recording, platform: flags && toPlatform(flags) });
  expectRight(diagnosis, run.scenario);
}

test.for(runs(true))("%s", (run, context) => check(run, context));
test.concurrent.for(runs(false))("%s", (run, context) => check(run, context));
