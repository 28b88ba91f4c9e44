// Real Spark under a user that its image does not know. Driver and executor both copy files to the working directory.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { imitateOpenShift, IS_OLD_SERVER } from "../../support/admission.ts";
import { startCli } from "../../support/cli.ts";
import { renderChart } from "../../support/helm.ts";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { kubectl } from "../../support/kube.ts";
import { closeNamespaces, Namespace, RESTRICTED } from "../../support/namespace.ts";
import { killOperators, startOperator } from "../../support/operator.ts";
import { startStandalone } from "../../support/servers.ts";
import { realSpark, smallJobFlags } from "../../support/specs.ts";

// As OpenShift assigns them.
const USER = 1_000_680_000;

let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterEach(() => killOperators().then(closeNamespaces));
afterAll(() => files.close());

async function runsAsUser(space, flags, role) {
  await startOperator({ flags });
  await space.submit(
    realSpark("4.3.0", {
      ...files.python("report"),
      deps: { pyFiles: [`${files.url}/modules.zip`], files: [`${files.url}/data.txt`] },
      driver: role,
      executor: { ...role, deleteOnTermination: false },
    }),
  );
  await space.reaches("COMPLETED");
  const found = { zip: "from a zip", file: "from a file" };
  expect(await reportOf(space)).toMatchObject({ driver: found, executor: found });
  const users = (await space.list("pods")).map(
    ({ spec }) => spec.containers[0].securityContext.runAsUser ?? spec.securityContext.runAsUser,
  );
  expect(users).toEqual([USER, USER]);
}

test("a job with dependencies runs under the user that its manifest names", async () => {
  await runsAsUser(await Namespace.create(RESTRICTED), [], { podSecurityContext: { runAsUser: USER } });
});

const WHO = `import json, os
from pyspark import SparkContext
print("REPORT", json.dumps([os.getuid(), SparkContext().range(1).map(lambda _: os.getuid()).first()]))
`;

test("root stays root, even without capabilities, and options of two words reach an executor whole", async () => {
  const [space] = await Promise.all([Namespace.create(), startOperator()]);
  writeFileSync(join(files.root, "who.py"), WHO);
  const securityContext = { runAsUser: 0, capabilities: { drop: ["ALL"] } };
  // The entrypoint parts the 30th word from the 31st, or the 40th from the 41st. The odd word puts a pair across one.
  const pairs = "--add-opens java.base/java.text=ALL-UNNAMED ".repeat(11);
  await space.submit(
    realSpark("4.3.0", {
      type: "Python",
      mainApplicationFile: `${files.url}/who.py`,
      deps: { files: [`${files.url}/data.txt`] },
      driver: { securityContext },
      executor: { securityContext, javaOptions: `${pairs} -Dodd=1 ${pairs}` },
    }),
  );
  await space.reaches("COMPLETED");
  expect(await reportOf(space)).toEqual([0, 0]);
});

async function onOpenShift() {
  const space = await Namespace.create(RESTRICTED);
  await imitateOpenShift(space, USER);
  return space;
}

describe.skipIf(IS_OLD_SERVER)("under the user that the namespace assigns, as on OpenShift", () => {
  test("a job with dependencies runs", async () => runsAsUser(await onOpenShift(), ["--openshift"], {}));

  test.for([
    ["pyspark", "print(spark.range(101).count())"],
    ["spark-shell", "println(spark.range(101).count())"],
    ["spark-sql", "SELECT count(*) FROM range(101);"],
  ])("%s runs", async ([shell, line]) => {
    const [space] = await Promise.all([onOpenShift(), startOperator({ flags: ["--openshift"] })]);
    const { child, ended } = startCli([shell, ...smallJobFlags(space), "--master=local"]);
    child.stdin.end(`${line}\n`);
    const { status, stdout, stderr } = await ended;
    expect([status, stdout], stdout + stderr).toEqual([0, expect.stringMatching(/101$/m)]);
    expect(await space.list("pods")).toMatchObject([{ spec: { securityContext: { runAsUser: USER } } }]);
  });

  test("a follower takes a job through a standalone master", async () => {
    const [space, servers] = await Promise.all([
      onOpenShift(),
      startStandalone("4.3.0"),
      startOperator({ flags: ["--openshift"] }),
    ]);
    const spec = {
      ...files.jvm("report"),
      master: `spark://${servers.host}:7077`,
      executor: { coreRequest: undefined, instances: 1 },
    };
    await space.submit(realSpark("4.3.0", spec));
    await space.reaches("COMPLETED");
    expect(space.drivers().map((pod) => pod.spec.securityContext.runAsUser)).toEqual([USER]);
  });

  test("the chart's history server gets ready", async () => {
    const space = await onOpenShift();
    const claim = { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Gi" } } };
    await space.create("persistentvolumeclaims", { metadata: { name: "event-logs" }, spec: claim });
    const items = (await renderChart({ controller: { openshift: true }, history: { claim: "event-logs" } }))
      .filter(({ metadata }) => metadata.name === "firesteel-history")
      .map((object) => ({ ...object, metadata: { ...object.metadata, namespace: space.name } }));
    await kubectl(["create", "-f", "-"], { apiVersion: "v1", kind: "List", items });
    await space.has("pods", "firesteel-history-0", {
      spec: { securityContext: { runAsUser: USER } },
      status: { containerStatuses: [{ ready: true, restartCount: 0 }] },
    });
  });
});
