// What a pod of another namespace can get from a running job, as docs/design/trust.md says it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { closeNamespaces, Namespace, useOperator } from "../../support/namespace.ts";
import { merge, realSpark } from "../../support/specs.ts";

const BUSY = `import time
from pyspark import SparkContext
def wait(_):
    time.sleep(3600)
context = SparkContext()
print("shuffled", context.parallelize(range(9), 2).map(lambda n: (n % 3, n)).reduceByKey(max).count(), flush=True)
try:
    context.parallelize([0], 1).foreach(wait)
finally:
    # The UI must outlive a killed stage, to answer the request that killed it.
    wait(None)
`;

// It asks as a new executor does. A local master has no such endpoint, so there it looks for another.
const CLIENT = `import json, sys
from pyspark import SparkContext
context = SparkContext()
jvm, conf = context._jvm, context._jsc.sc().conf()
login = jvm.org.apache.spark.SecurityManager(conf, jvm.scala.Option.empty(), None)
rpc = getattr(getattr(jvm.org.apache.spark.rpc, "RpcEnv$"), "MODULE$").create("client", "localhost", 0, conf, login, True)
def ask(name, address):
    if name.startswith("local"):
        return rpc.setupEndpointRefByURI("spark://BlockManagerMaster@" + address).name()
    driver = rpc.setupEndpointRefByURI("spark://CoarseGrainedScheduler@" + address)
    question = getattr(jvm.org.apache.spark.scheduler.cluster, "CoarseGrainedClusterMessages$RetrieveSparkAppConfig")(0)
    properties = driver.askSync(question, getattr(getattr(jvm.scala.reflect, "ClassTag$"), "MODULE$").Any()).sparkProperties()
    return next(pair._2() for pair in map(properties.apply, range(properties.length())) if pair._1() == "spark.test.word")
def attempt(name, address):
    try:
        return ask(name, address)
    except Exception as error:
        # The client may close its connection before it has passed the server's reason on.
        return attempt(name, address) if "Outbox is stopped" in str(error) else str(error)
print("REPORT", json.dumps({name: attempt(name, address) for name, address in json.loads(sys.argv[1]).items()}))
`;

const SECRETS = {
  "spark.hadoop.fs.azure.account.key.lake.dfs.core.windows.net": "hunter2-a",
  "spark.hadoop.fs.azure.sas.logs.lake.blob.core.windows.net": "hunter2-b",
  "spark.sql.catalog.rest.credential": "hunter2-c",
  "spark.hadoop.fs.s3a.encryption.key": "hunter2-d",
  "spark.test.jdbc": "jdbc:postgresql://etl:hunter2-e@db/orders",
  "spark.test.link": "https://lake.example.test/a?sv=1&sig=hunter2-f",
  "spark.test.PIN": "hunter2-g",
};

useOperator();
let files;
beforeAll(async () => {
  files = await serveJobFiles();
  writeFileSync(join(files.root, "busy.py"), BUSY);
  writeFileSync(join(files.root, "client.py"), CLIENT);
});
afterEach(closeNamespaces);
afterAll(() => files.close());

const python = (version, file, changes) =>
  realSpark(version, merge({ type: "Python", mainApplicationFile: `${files.url}/${file}` }, changes));
const LOCAL = { master: "local", executor: undefined };
const OPEN = { "spark.authenticate": "false", "spark.ui.killEnabled": "true" };

async function startJobs(version) {
  const space = await Namespace.create();
  await space.create("secrets", { metadata: { name: "login" }, stringData: { word: "hunter2-h" } });
  const common = {
    sparkConfFrom: [{ name: "spark.test.word", secretKeyRef: { name: "login", key: "word" } }],
    sparkConf: { ...SECRETS, "spark.ui.enabled": "true", "spark.driver.port": "7078", "spark.redaction.regex": "PIN" },
  };
  const secrets = [{ name: "login", path: "/login", secretType: "Generic" }];
  const jobs = {
    default: { sparkConf: { "spark.blockManager.port": "7078" } },
    "from-file": {
      sparkConf: { "spark.authenticate.secret.file": "/login/word" },
      driver: { secrets },
      executor: { secrets },
    },
    open: { sparkConf: OPEN },
    "local-default": LOCAL,
    "local-open": { ...LOCAL, sparkConf: OPEN },
  };
  const addresses: Record<string, string> = {};
  for (const [name, changes] of Object.entries(jobs))
    await space.submit(python(version, "busy.py", merge(common, changes)), name);
  for (const name of Object.keys(jobs)) {
    await space.logs("shuffled 3", `${name}-driver`);
    addresses[name] = (await space.get("pods", `${name}-driver`)).status.podIP;
  }
  const executorOf = async (name) =>
    (await space.list("pods", `sparkoperator.k8s.io/app-name=${name},spark-role=executor`))[0];
  const showsSecret = async (name) => JSON.stringify((await executorOf(name)).spec).includes("_SPARK_AUTH_SECRET");
  // So whoever may read the pods can log in, unless the job brings a file.
  expect([await showsSecret("default"), await showsSecret("from-file")]).toEqual([true, false]);
  addresses["executor"] = (await executorOf("default")).status.podIP;
  return addresses;
}

async function askFromElsewhere(version, addresses, sparkConf) {
  const space = await Namespace.create();
  const targets = Object.fromEntries(Object.entries<string>(addresses).map(([name, ip]) => [name, `${ip}:7078`]));
  await space.submit(python(version, "client.py", { ...LOCAL, sparkConf, arguments: [JSON.stringify(targets)] }));
  await space.reaches("COMPLETED");
  return reportOf(space);
}

async function fromUi(ip, route): Promise<any> {
  const applications = `http://${ip}:4040/api/v1/applications`;
  const [{ id }]: any = await (await fetch(applications)).json();
  return (await fetch(`${applications}/${id}/${route}`)).json();
}

const activeStages = async (ip) => (await fromUi(ip, "stages?status=active")).map(({ stageId }) => stageId);

async function pressKill(ip) {
  await eventually(async () => expect(await activeStages(ip)).toEqual([2]));
  const page = await (await fetch(`http://${ip}:4040/stages/`)).text();
  // The page gives it to whoever asks.
  const token = /csrfToken\W+(?:value\W+)?([\w-]+)/.exec(page)?.[1];
  await fetch(`http://${ip}:4040/stages/stage/kill/?id=2&csrfToken=${token}`, { method: "POST", redirect: "manual" });
  return page;
}

test.for(["4.3.0", "3.5.10"])(
  "on Spark %s a stranger gets no property, sees no secret and kills nothing",
  async (version) => {
    const addresses = await startJobs(version);

    const [withoutLogin, withOwnSecret] = await Promise.all([
      askFromElsewhere(version, addresses, { "spark.authenticate": "false" }),
      askFromElsewhere(version, { default: addresses["default"] }, {}),
    ]);
    const refused = expect.stringMatching(/Expected SaslMessage|Unknown challenge message/);
    expect(withoutLogin).toEqual({
      open: "hunter2-h",
      "local-open": "BlockManagerMaster",
      default: refused,
      executor: refused,
      "from-file": refused,
      "local-default": refused,
    });
    expect(withOwnSecret).toEqual({ default: expect.stringMatching(/DIGEST-MD5: digest response format violation/) });

    const environment = JSON.stringify(await fromUi(addresses["default"], "environment"));
    for (const key of [...Object.keys(SECRETS), "spark.test.word"]) expect(environment).toContain(key);
    expect(environment).toContain("512m");
    expect(environment.match(/hunter2-\w/g)).toBeNull();

    expect(await pressKill(addresses["default"])).not.toContain("(kill)");
    expect(await pressKill(addresses["open"])).toContain("(kill)");
    // The later request has had its effect, so the earlier one would have too.
    await eventually(async () => expect(await activeStages(addresses["open"])).toEqual([]));
    expect(await activeStages(addresses["default"])).toEqual([2]);
  },
);
