// Real Spark, on real pods. The jobs report what they find around them, from the driver and from an executor.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { HOST_IP } from "../../support/target.ts";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { eventually, kubectl, openGate } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { merge, QUICK_JVM, realSpark } from "../../support/specs.ts";

const AWKWARD = [
  "two\nlines",
  `"double" 'single'`,
  "$(SPARK_CONF_DIR) $$ ${HOME} `id`",
  "a,b",
  "数据 🔥",
  "",
  "--conf",
  "back\\slash",
];
const ESCAPED = AWKWARD.map((word) => word.replaceAll("$", () => "$$"));
const AWKWARD_VALUE = AWKWARD.join("|");
const SECRET = "s3cr3t-\\n 密码 $(x) & 'q'\nspark.injected=yes";

const operator = useOperator();
let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

function restricted() {
  return Namespace.create(RESTRICTED);
}

function executors(space) {
  return space.list("pods", "spark-role=executor");
}

describe.concurrent.for(["4.3.0", "3.5.10"])("Spark %s", (version) => {
  test("arguments and executors' variables refer to other variables", async () => {
    const space = await restricted();
    await space.create("configmaps", { metadata: { name: "day" }, data: { DAY: "Monday" } });
    const id = "$(SPARK_APPLICATION_ID)";
    await space.submit(
      realSpark(version, {
        ...files.python("report", "--day=$(DAY)", "$$(DAY)", "$(ABSENT)", id, "$$5"),
        driver: { envFrom: [{ configMapRef: { name: "day" } }] },
        executor: {
          envVars: { ZONE: "a" },
          env: [{ name: "TEST_TAG", value: `$(ZONE)/$(SPARK_EXECUTOR_ID)/${id}/$(SPARK_EXECUTOR_CORES)` }],
        },
      }),
    );
    const { sparkApplicationId } = await space.reaches("COMPLETED");
    expect(await reportOf(space)).toMatchObject({
      arguments: ["report", "--day=Monday", "$(DAY)", "$(ABSENT)", sparkApplicationId, "$5"],
      executor: { env: { TEST_TAG: `a/1/${sparkApplicationId}/1` } },
    });
  });

  test("PySpark finds its files, environment, volumes and properties, under restricted Pod Security", async () => {
    const space = await restricted();
    const coreSite =
      "<configuration><property><name>test.file</name><value>from core-site</value></property></configuration>";
    const log4j = [
      "rootLogger.level=info",
      "rootLogger.appenderRef.a.ref=a",
      "appender.a.type=Console",
      "appender.a.name=a",
    ];
    const configMaps = {
      word: { word: "from a volume" },
      hadoop: { "core-site.xml": coreSite },
      properties: { "job.conf": "\uFEFFspark.test.file=file\r\nspark.test.conf=file\r\n" },
      "spark-conf": {
        "spark-defaults.conf": "spark.sql.shuffle.partitions 7\nspark.test.file defaults\nspark.test.conf defaults\n",
        "log4j2.properties": [
          ...log4j,
          "appender.a.layout.type=PatternLayout",
          "appender.a.layout.pattern=CUSTOM %m%n",
        ].join("\n"),
      },
    };
    for (const [name, data] of Object.entries(configMaps))
      await space.create("configmaps", { metadata: { name }, data });
    await space.create("secrets", { metadata: { name: "login" }, stringData: { word: SECRET } });
    const role = (name) => ({
      env: [{ name: "TEST_ROLE", value: name }],
      envVars: { TEST_OLD_STYLE: "envVars" },
      labels: { team: "data" },
      volumeMounts: [
        { name: "word", mountPath: "/mnt/test" },
        { name: "spark-local-dir-fast", mountPath: "/scratch" },
      ],
    });
    const secretKeyRef = { name: "login", key: "word" };
    await space.submit(
      realSpark(version, {
        ...files.python("report", ...ESCAPED),
        deps: {
          pyFiles: [`${files.url}/modules.zip`],
          files: [`${files.url}/data.txt`],
          archives: [`${files.url}/environment.tar.gz#environment`],
        },
        sparkConf: {
          "spark.pyspark.python": "./environment/bin/python",
          "spark.test.conf": "sparkConf",
          "spark.test.text": AWKWARD_VALUE,
        },
        sparkConfFrom: ["spark.test.login", "spark.hadoop.test.secret"].map((name) => ({ name, secretKeyRef })),
        hadoopConf: { "test.field": "from hadoopConf" },
        propertiesFile: { configMap: "properties", key: "job.conf" },
        sparkConfigMap: "spark-conf",
        hadoopConfigMap: "hadoop",
        volumes: [
          { name: "word", configMap: { name: "word" } },
          { name: "spark-local-dir-fast", emptyDir: {} },
        ],
        driver: role("driver"),
        executor: { ...role("executor"), deleteOnTermination: false },
      }),
    );
    const status = await space.reaches("COMPLETED");
    const [executor] = await executors(space);

    const found = (name, host) => ({
      host,
      env: { TEST_ROLE: name, TEST_OLD_STYLE: "envVars" },
      zip: "from a zip",
      environment: "from an environment",
      file: "from a file",
      volume: "from a volume",
      hadoop: coreSite,
      scratch: expect.stringMatching(/^\/scratch/),
    });
    const report = await reportOf(space);
    expect(report).toMatchObject({
      version,
      arguments: ["report", ...AWKWARD],
      driver: found("driver", "app-driver"),
      executor: found("executor", executor.metadata.name),
      hadoop: { "test.field": "from hadoopConf", "test.file": "from core-site", "test.secret": SECRET },
      conf: {
        "spark.app.id": status.sparkApplicationId,
        "spark.sql.shuffle.partitions": "7",
        "spark.test.file": "file",
        "spark.test.conf": "sparkConf",
        "spark.test.text": AWKWARD_VALUE,
        "spark.test.login": SECRET,
      },
    });
    expect(report.conf).not.toHaveProperty(["spark.injected"]);
    expect(await space.log()).toContain("CUSTOM Running Spark version");
    expect(await space.log(executor.metadata.name)).toContain("CUSTOM Successfully registered with driver");
    expect(executor.metadata.labels).toMatchObject({
      team: "data",
      "sparkoperator.k8s.io/submission-id": status.submissionID,
    });
    expect(executor.spec.containers[0].resources.requests).toEqual({ cpu: "50m", memory: "896Mi" });
    expect(status.executorState).toEqual({ [executor.metadata.name]: "COMPLETED" });

    const stored = await Promise.all(
      ["pods", "configmaps", "events", "sparkapplications"].map((plural) => space.list(plural)),
    );
    const printed = (await space.log()).replace(/^REPORT .*$/m, "");
    expect(JSON.stringify(stored) + printed + operator.current.output).not.toContain("s3cr3t");
  });

  test("a JVM job gets a jar over http and a Maven package, which only the driver resolves", async () => {
    const space = await restricted();
    const repository = `/for/${space.name}/maven`;
    await space.submit(
      realSpark(version, {
        ...files.jvm("report", ...ESCAPED),
        // On one version, the class comes from the jar's manifest.
        ...(version === "4.3.0" && { mainClass: undefined }),
        deps: {
          jars: [`${files.url}/library.jar`],
          packages: ["test.firesteel:package:1.0"],
          excludePackages: ["test.firesteel:excluded"],
          repositories: [files.url + repository],
        },
        sparkConf: { "spark.test.precedence": "sparkConf" },
        driver: {
          javaOptions: `${QUICK_JVM} -Dtest.option="the driver"`,
          classPath: "/extra/classes",
          libraryPath: "/extra/native",
        },
        executor: { javaOptions: `${QUICK_JVM} -Dtest.option=executor` },
      }),
    );
    await space.reaches("COMPLETED");

    const jars = ["library", "package", "transitive"];
    expect(await reportOf(space)).toMatchObject({
      version,
      arguments: ["report", ...AWKWARD],
      driver: {
        id: "driver",
        jars,
        option: "the driver",
        precedence: "code",
        classPath: expect.stringContaining("/extra/classes"),
        libraryPath: expect.stringContaining("/extra/native"),
      },
      executor: { id: "1", jars, option: "executor", precedence: "code" },
    });
    expect(space.states()).toEqual(["SUBMITTED", "RUNNING", "COMPLETED"]);
    const downloads = files.requests.filter(
      ({ method, url }) => method === "GET" && url.includes(space.name) && url.endsWith("package-1.0.jar"),
    );
    expect(downloads).toHaveLength(1);
    expect(files.requests.filter(({ from }) => from === HOST_IP)).toEqual([]);
  });
});

test.concurrent("local[2] runs in one pod, with no Service and no access to the API", async () => {
  const space = await restricted();
  await space.submit(realSpark("4.3.0", { ...files.python("report"), master: "local[2]", executor: undefined }));
  await space.reaches("RUNNING");
  expect(await space.list("services")).toEqual([]);
  await space.reaches("COMPLETED");

  expect(await reportOf(space)).toMatchObject({ master: "local[2]", parallelism: 2, executor: { host: "app-driver" } });
  const pods = await space.list("pods");
  expect(pods).toHaveLength(1);
  expect(JSON.stringify(pods[0].spec.volumes)).not.toContain("serviceAccountToken");
});

test.concurrent(
  "in client mode executors connect back, are owned by the driver, and go when it is killed",
  async () => {
    const space = await restricted();
    await space.submit(
      realSpark("3.5.10", { ...files.python("report-twice"), mode: "client", executor: { memory: "1g" } }),
    );
    await space.logs("at the gate");

    const [executor] = await executors(space);
    expect(executor.metadata.ownerReferences).toContainEqual(
      expect.objectContaining({ name: "app-driver", controller: true }),
    );
    expect(executor.spec.containers[0].resources.limits.memory).toBe("1433Mi");
    await kubectl(["-n", space.name, "exec", "app-driver", "--", "bash", "-c", "kill -9 $(pgrep --parent 1)"]);
    expect((await space.reaches("FAILED")).attempts[0].exitCode).toBe(137);
    await eventually(async () =>
      expect((await space.leftovers()).filter((name) => /^(pods|services)/.test(name))).toEqual(["pods/app-driver"]),
    );
  },
);

test("dynamic allocation replaces a deleted executor in full; a killed operator changes nothing; deletion leaves nothing", async () => {
  const space = await Namespace.create();
  await space.create("configmaps", { metadata: { name: "word" }, data: { word: "from a volume" } });
  const toleration = { key: "dedicated", operator: "Exists", effect: "NoSchedule" };
  const role = {
    env: [{ name: "TEST_ROLE", value: "any" }],
    tolerations: [toleration],
    volumeMounts: [{ name: "word", mountPath: "/mnt/test" }],
  };
  const spec = realSpark("4.3.0", {
    ...files.python("report-twice"),
    dynamicAllocation: { enabled: true, minExecutors: 0, maxExecutors: 5 },
    volumes: [{ name: "word", configMap: { name: "word" } }],
  });
  await space.submit(merge(spec, { driver: role, executor: { ...role, deleteOnTermination: false } }));
  await space.logs("at the gate");
  const [first] = await executors(space);
  await space.shows({ applicationState: { state: "RUNNING" }, executorState: { [first.metadata.name]: "RUNNING" } });

  await operator.restart();
  await space.delete("pods", first.metadata.name);
  await eventually(async () => expect(await space.get("pods", first.metadata.name)).toBeUndefined());
  await openGate(space);
  await space.reaches("COMPLETED");

  const second = (await executors(space))[0];
  const report = await reportOf(space);
  expect(report.conf).not.toHaveProperty(["spark.executor.instances"]);
  expect([report.first.host, report.executor.host]).toEqual([first.metadata.name, second.metadata.name]);
  for (const found of [report.driver, report.first, report.executor]) {
    expect(found).toMatchObject({ env: { TEST_ROLE: "any" }, volume: "from a volume" });
  }
  for (const pod of [first, second, ...space.drivers()]) expect(pod.spec.tolerations).toContainEqual(toleration);
  expect(space.drivers()).toHaveLength(1);

  expect(await space.leftovers()).not.toEqual([]);
  await space.delete("sparkapplications", "app");
  await eventually(async () => expect(await space.leftovers()).toEqual([]));
});
