// Each foreseen failure happens on real Spark, in the expected words, and each piece of its advice makes Spark start.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readScript } from "../../../dev/cluster/artifacts.ts";
import { sparkHome } from "../../../dev/cluster/spark-layers.ts";
import { findFault } from "../../../src/spark/foreseen/forms.ts";
import { GROUPS } from "../../../src/spark/foreseen/typed.ts";
import { CASES, followAdvice } from "../../support/foreseen-cases.ts";
import { closeNamespaces } from "../../support/namespace.ts";
import { startProbe } from "../../support/probe.ts";
import {
  HOST,
  killProcesses,
  scratchDirectory,
  startCommandOf,
  startProcess,
  writeFiles,
} from "../../support/spark-process.ts";
import { merge } from "../../support/specs.ts";

const FILES = writeFiles(scratchDirectory(), {
  "find-gpu": `#!/bin/sh\necho '{"name": "gpu", "addresses": ["0", "1"]}'\n`,
});
chmodSync(join(FILES, "find-gpu"), 0o755);

/** With no collector, which a case may name. */
const QUICK = { JDK_JAVA_OPTIONS: "-XX:TieredStopAtLevel=1" };
const SPELLINGS = [
  "",
  "0",
  "-1",
  "+1",
  "1",
  "0.5",
  "1.0",
  "1e3",
  "2f",
  "NaN",
  "1,000",
  "80%",
  "2147483648",
  "TRUE",
  "yes",
]
  .concat(["10s", "10 s", "1.5h", "2MIN", "3 days", "-5ms", "7us", "1w", '"5"'])
  .concat(["64k", "64KB", "2Gi", "2gib", "1.5g", "10 mb", "-1b", "3x", "auto"]);

afterAll(() => killProcesses().then(closeNamespaces));

describe.for(["4.3.0", "3.5.10"] as const)("Spark %s", (version) => {
  let probe;
  beforeAll(async () => void (probe = await startProbe(version)));

  async function inContext(rendered) {
    const isLocal = rendered.conf["spark.master"].startsWith("local");
    return (await probe.tryOut(probe.propertiesOf(rendered), "session", ...(isLocal ? ["job"] : []))).error;
  }

  async function underMaster(rendered) {
    const secret = rendered.conf["spark.authenticate.secret"];
    const options = [
      "master.rest.enabled=false",
      ...(secret ? ["authenticate=true", `authenticate.secret=${secret}`] : []),
    ];
    const command = [`${sparkHome(version)}/bin/spark-class`, "org.apache.spark.deploy.master.Master", "--host", HOST];
    const master = startProcess(version, command, {
      SPARK_MASTER_OPTS: options.map((each) => `-Dspark.${each}`).join(" "),
    });
    await master.prints("I have been elected leader");
    const error = await inContext(rendered).finally(master.kill);
    // A context that no master answers gives up without an error.
    return error ?? (master.output.includes("Registered app") ? undefined : master.output);
  }

  /** The pod's own command, whose program starts a context with the properties that it is given. */
  async function inDriver(rendered) {
    const driver = startCommandOf(version, rendered, { env: QUICK });
    driver.stdin?.end('{"do": "own"}\n');
    await driver.exited;
    return driver.output.includes('ANSWER {"value":10}') ? undefined : driver.output;
  }

  /** The container that the driver has built, as a process, until it has run a task. */
  async function inExecutor(rendered) {
    const { value: container, error } = await probe.ask("start", { properties: probe.propertiesOf(rendered) });
    expect(error).toBeUndefined();
    const variables = Object.fromEntries(container.env.map(({ name, value = HOST }) => [name, value]));
    const env = { ...variables, ...QUICK, SPARK_LOCAL_DIRS: scratchDirectory(), SPARK_EXECUTOR_POD_NAME: "a" };
    const executor = startProcess(version, ["bash", "-c", readScript("spark-entrypoint.sh"), "-", "executor"], env);
    await probe.ask("begin-job");
    const hasRun = await executor.prints("Finished task").then(Boolean, () => false);
    await executor.kill();
    await probe.ask("stop");
    return hasRun ? undefined : executor.output;
  }

  test.for(CASES.filter(({ only = version }) => only === version))("refuses $rule: $warns", async (each) => {
    const program = { mainClass: "Probe", mainApplicationFile: "spark-internal" };
    const base = each.needs === "driver" ? { ...program, driver: { classPath: probe.classes } } : {};
    const render = (spec) => probe.render(JSON.parse(JSON.stringify(merge(base, spec)).replaceAll("$FILES", FILES)));
    const start = { driver: inDriver, executor: inExecutor, master: underMaster, context: inContext }[
      each.needs ?? "context"
    ];
    const bad = render(each.spec);
    expect(await start(bad)).toMatch(each.refusal);

    const mended = [
      ...followAdvice(each.spec, bad.warnings[0]),
      ...(each.mended ? [merge(each.spec, each.mended)] : []),
    ];
    expect(mended).not.toEqual([]);
    for (const spec of mended) expect(await start(render(spec))).toBeUndefined();
  });

  test("refuses each value that the table faults, and takes the one that is advised", async () => {
    const groups = GROUPS.filter(({ spark = version }) => spark[0] === version[0]);
    await probe.ask("declared");
    const wrong: string[] = [];
    for (const { keys, ...form } of groups) {
      const edges = [form.min, form.max].flatMap((edge) => (edge === undefined ? [] : [edge - 1, edge, edge + 1]));
      const choices = form.choices?.flatMap((choice) => [choice, choice.toLowerCase(), choice.toUpperCase()]) ?? [];
      const texts = [...SPELLINGS, ...edges.map(String), ...choices];
      const faults = texts.map((text) => findFault(form, text, version === "4.3.0"));
      const mended = faults.flatMap((fault) => fault?.mended ?? []);
      // A property that Spark does not declare has no converter to ask.
      for (const key of keys) {
        const answers = await probe.convert(key, ["no-such-value", ...texts, ...mended], form.when === "session");
        if (!answers.shift().error) continue;
        wrong.push(
          ...texts.flatMap((text, index) => (faults[index] && !answers[index].error ? `${key} takes ${text}` : [])),
        );
        wrong.push(
          ...mended.flatMap((text, index) => (answers[texts.length + index].error ? `${key} refuses ${text}` : [])),
        );
      }
    }
    expect(wrong).toEqual([]);
  });
});
