// One JVM of real Spark that tries many sets of properties, against the real API server. See fixtures/Probe.java.
import { createInterface } from "node:readline";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { API_SERVER_URL } from "../../dev/cluster/certificates.ts";
import { ADMIN_KUBECONFIG } from "../../dev/node/layout.ts";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { run } from "../../dev/processes.ts";
import { Namespace } from "./namespace.ts";
import { HOST, scratchDirectory, startProcess, writeFiles } from "./spark-process.ts";
import { merge } from "./specs.ts";
import { submit } from "./submit.ts";

const SOURCE = fileURLToPath(new URL("../fixtures/Probe.java", import.meta.url));
const ONLY_ERRORS =
  "rootLogger.level=error\nrootLogger.appenderRef.a.ref=a\nappender.a.type=Console\nappender.a.name=a\n";

/** Many contexts share a machine here, and none waits for executors. */
const BASE = {
  driver: { kubernetesMaster: API_SERVER_URL },
  sparkConf: {
    "spark.ui.enabled": "false",
    "spark.ui.port": "0",
    "spark.driver.port": "0",
    "spark.driver.blockManager.port": "0",
    "spark.scheduler.maxRegisteredResourcesWaitingTime": "0",
    "spark.kubernetes.executor.disableConfigMap": "true",
  },
};

async function compileProbe(version) {
  const classes = writeFiles(scratchDirectory(), { "log4j2.properties": ONLY_ERRORS });
  await run([join(JAVA_HOME, "bin/javac"), "-proc:none", "-cp", `${sparkHome(version)}/jars/*`, "-d", classes, SOURCE]);
  return classes;
}

export async function startProbe(version) {
  const [classes, space] = await Promise.all([compileProbe(version), Namespace.create()]);
  await space.create("pods", { metadata: { name: "app-driver" }, spec: { containers: [{ name: "a", image: "a" }] } });
  await space.patchStatus("pods", "app-driver", { conditions: [{ type: "Ready", status: "True" }] });
  const argv = ["--driver-class-path", classes, "--driver-memory", "2g", "--class", "Probe", "spark-internal"];
  const launch = () => {
    const env = { KUBECONFIG: ADMIN_KUBECONFIG };
    const jvm = startProcess(version, [`${sparkHome(version)}/bin/spark-submit`, ...argv], env);
    return { jvm, lines: createInterface({ input: jvm.stdout as any })[Symbol.asyncIterator]() };
  };
  let running = launch();

  async function ask(action, more = {}): Promise<{ value?: any; error?: string; isInExecutor?: true }> {
    const { jvm, lines } = running;
    jvm.output = "";
    jvm.stdin?.write(`${JSON.stringify({ do: action, ...more })}\n`);
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (line.value.startsWith("ANSWER ")) return JSON.parse(line.value.slice("ANSWER ".length));
    // Over some settings, Spark ends its JVM.
    await jvm.exited;
    if (action !== "start") throw new Error(`The probe ended at ${action}:\n${jvm.output.slice(-2000)}`);
    running = launch();
    await ask("declared");
    return { error: jvm.output };
  }

  const render = (changes) => submit(merge({ ...BASE, sparkVersion: version }, changes));

  /** The rendered properties, with the addresses and paths of this machine for those of a pod. */
  function propertiesOf({ conf, template }) {
    const properties = { ...conf, "spark.driver.host": HOST, "spark.jars": "" };
    if (!template) return properties;
    const directory = writeFiles(scratchDirectory(), { "template.yml": JSON.stringify({ ...template, metadata: {} }) });
    return {
      ...properties,
      // The probe builds one itself. On the allocator's thread, a refusal would end the JVM.
      "spark.executor.instances": "0",
      "spark.kubernetes.namespace": space.name,
      "spark.kubernetes.executor.podTemplateFile": join(directory, "template.yml"),
    };
  }

  return {
    classes,
    ask,
    render,
    propertiesOf,
    convert: async (key, values, isForSession) => (await ask("convert", { key, values, isForSession })).value,
    /** Starts a context, takes the further steps until one fails, and stops it. */
    async tryOut(properties, ...steps) {
      let answer = await ask("start", { properties });
      for (const step of steps) answer = answer.error ? answer : await ask(step);
      // What fails on the scheduler's thread is only logged.
      if (answer.error && steps.includes("job")) answer.error += running.jvm.output;
      await ask("stop");
      return answer;
    },
  };
}
