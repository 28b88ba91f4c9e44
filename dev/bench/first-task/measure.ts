// Runs one job on real pods, in turn through spark-submit, Firesteel, and Firesteel with fast start.
import { API_VERSION, KIND, LABEL } from "../../../src/api/names.ts";
import type { KubeClient } from "../../../src/kube/client.ts";
import type { Pod } from "../../../src/kube/model/objects.ts";
import { pathOf, podPath } from "../../../src/kube/model/paths.ts";
import { Store } from "../../../src/runtime/store.ts";
import { Watcher } from "../../../src/runtime/watcher.ts";
import { PlainError } from "../../command.ts";
import { run, waitUntil } from "../../processes.ts";
import { sparkSubmit } from "../../spark-submit.ts";
import type { Figures } from "../figures.ts";
import { createNamespace, withOperator } from "../stage.ts";
import { type Contender, type Evidence, figureName, type Marks, toMarks } from "./marks.ts";
import type { Scenario } from "./scenarios.ts";

const ROUNDS = 7;

/** The same for all. The executor's pod stays, for its log. */
function propertiesOf({ image }: Scenario): Record<string, string> {
  return {
    "spark.kubernetes.container.image": image.name,
    "spark.kubernetes.authenticate.driver.serviceAccountName": "spark",
    "spark.kubernetes.driver.request.cores": "100m",
    "spark.kubernetes.executor.request.cores": "100m",
    "spark.kubernetes.executor.deleteOnTermination": "false",
    "spark.executor.instances": "1",
  };
}

type Submit = (scenario: Scenario, namespace: string) => Promise<unknown>;

function submitWithSpark(scenario: Scenario, namespace: string): Promise<unknown> {
  const { version, mainClass, file } = scenario;
  const properties = { ...propertiesOf(scenario), "spark.kubernetes.scheduler.name": "default-scheduler" };
  const conf = Object.entries(properties).flatMap(([key, value]) => ["--conf", `${key}=${value}`]);
  return sparkSubmit(version, namespace, [...conf, ...(mainClass ? ["--class", mainClass] : []), file]);
}

function applying(more: object): Submit {
  return (scenario, namespace) => {
    const { version, mainClass, file, image } = scenario;
    const {
      "spark.kubernetes.container.image": _,
      "spark.kubernetes.authenticate.driver.serviceAccountName": serviceAccount,
      ...sparkConf
    } = propertiesOf(scenario);
    const spec = {
      type: mainClass ? "Java" : "Python",
      sparkVersion: version,
      image: image.name,
      mainClass,
      mainApplicationFile: file,
      sparkConf,
      driver: { serviceAccount },
      ...more,
    };
    const input = JSON.stringify({ apiVersion: API_VERSION, kind: KIND, metadata: { name: "job", namespace }, spec });
    return run(["kubectl", "apply", "-f", "-"], { input });
  };
}

const SUBMITS: Record<Contender, Submit> = {
  sparkSubmit: submitWithSpark,
  defaults: applying({}),
  fastStart: applying({ fastStart: true }),
};

interface Sightings {
  seen: Partial<Evidence["seen"]>;
  pods: { driver?: Pod; executor?: Pod };
}

/** Notes when each thing is first seen, because a pod's own times are whole seconds. */
async function watchPods(client: KubeClient, namespace: string, signal: AbortSignal): Promise<Sightings> {
  const { seen, pods }: Sightings = { seen: {}, pods: {} };
  const onChange = (pod: Pod): void => {
    const isDriver = pod.metadata.labels?.[LABEL.role] === "driver";
    const phase = pod.status?.phase;
    pods[isDriver ? "driver" : "executor"] = pod;
    seen[isDriver ? "driverCreated" : "executorRequested"] ??= Date.now();
    if (phase === "Running") seen[isDriver ? "driverStarted" : "executorStarted"] ??= Date.now();
    if (isDriver && (phase === "Succeeded" || phase === "Failed")) seen.end ??= Date.now();
  };
  const watcher = new Watcher<Pod>({
    client,
    store: new Store({ onChange }),
    path: pathOf("v1", "pods", namespace),
    watchSeconds: 600,
    trim: (pod) => pod,
    onError: (_, error) => console.error(error),
  });
  await watcher.list();
  void watcher.run(signal);
  return { seen, pods };
}

async function timeJob(client: KubeClient, scenario: Scenario, submit: Submit): Promise<Marks> {
  const namespace = await createNamespace(client);
  await run(["kubectl", "apply", "--namespace", namespace, "-f", "examples/spark-rbac.yaml"]);
  const stop = new AbortController();
  const { seen, pods } = await watchPods(client, namespace, stop.signal);
  const startMs = Date.now();
  await submit(scenario, namespace);
  await waitUntil("the job's end", () => seen.end !== undefined);
  stop.abort();
  const logOf = async (pod?: Pod): Promise<string> =>
    pod ? client.text({ method: "GET", path: `${podPath(pod.metadata)}/log?timestamps=true` }) : "";
  const [driverLog, executorLog] = [await logOf(pods.driver), await logOf(pods.executor)];
  if (pods.driver?.status?.phase !== "Succeeded") throw new PlainError(`The job failed:\n${driverLog.slice(-3000)}`);
  await waitUntil("its executor's end", async () => {
    const executor = await client.get<Pod>(podPath(pods.executor?.metadata ?? { namespace, name: "" }));
    return executor.status?.phase !== "Running";
  });
  return toMarks({ startMs, seen: seen as Evidence["seen"], driverLog, executorLog });
}

export function measureFirstTask(client: KubeClient, scenario: Scenario): Promise<Figures> {
  return withOperator(async () => {
    const contenders = Object.entries(SUBMITS);
    // Not counted: these fill the file cache with all that the three read.
    for (const submit of [SUBMITS.sparkSubmit, SUBMITS.fastStart]) await timeJob(client, scenario, submit);
    const figures: Record<string, number[]> = {};
    for (let round = 0; round < ROUNDS; round++) {
      // Each round begins with another.
      const first = round % contenders.length;
      for (const [who, submit] of [...contenders.slice(first), ...contenders.slice(0, first)])
        for (const [mark, seconds] of Object.entries(await timeJob(client, scenario, submit)))
          (figures[figureName(scenario.name, who, mark)] ??= []).push(seconds);
    }
    return figures;
  });
}
