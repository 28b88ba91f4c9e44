// `firesteel submit --dry-run`, as the built program, on command lines as a shell hands them over.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { PROGRAM } from "../../../dev/paths.ts";

const cwd = mkdtempSync(join(tmpdir(), "submit-"));
const FILES = {
  ...Object.fromEntries(
    [
      "pi.py",
      "job.py",
      "job.R",
      "app.jar",
      "lib.zip",
      "rules.yaml",
      "data.csv",
      "big.jar",
      "huge.jar",
      "lib/a.jar",
      "lib/b.jar",
      "other/a.jar",
      "my job 数.py",
    ].map((name) => [name, `# ${name}\n`]),
  ),
  "etl.keytab": "KEY BYTES",
  "job.conf": "spark.a file\nspark.b file\n",
  "windows.conf": Buffer.from("\uFEFFspark.a file\r\nspark.b file\r\n", "utf16le"),
  "conf/spark-defaults.conf": "spark.c defaults\n",
  "private/spark-defaults.conf": "spark.hadoop.fs.s3a.secret.key hunter22\n",
  "hadoop/yarn-site.xml": "<configuration/>",
  "hadoop/hdfs.keytab": "KEY BYTES",
  "pod.yaml": "spec:\n  tolerations: [{operator: Exists}]\n",
};
for (const [name, content] of Object.entries(FILES)) {
  mkdirSync(dirname(join(cwd, name)), { recursive: true });
  writeFileSync(join(cwd, name), content);
}
truncateSync(join(cwd, "big.jar"), 200e6);
truncateSync(join(cwd, "huge.jar"), 5e9);

function shell(script, env = {}): Promise<any> {
  const program = 'firesteel() { "$NODE" "$PROGRAM" "$@"; }; ';
  const options = { cwd, env: { NODE: process.execPath, PROGRAM, ...env } };
  return new Promise((resolve) =>
    execFile("/bin/bash", ["--norc", "-c", program + script], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

const dryRun = (words, env?) => shell(`firesteel submit --dry-run --image spark:4.3.0 ${words}`, env);

async function convert(words, env?) {
  const { status, stdout, stderr } = await dryRun(words, env);
  expect(status, stderr).toBe(0);
  const [app, ...attachments] = parseAllDocuments(stdout).map((document) => document.toJS());
  return { ...app, attachments, stdout, stderr };
}

const sent = (name) => `file:///opt/firesteel/files/${name}`;

test.concurrent.for([
  [
    "--master local[4] pi.py 10",
    {
      metadata: { name: "pi" },
      spec: { master: "local[4]", type: "Python", arguments: ["10"] },
      attachments: [{ data: { "pi.py": "# pi.py\n" } }],
    },
  ],
  [
    `--master 'local[*]' --class a.Report --name "Weekly Sums 周报" local:///opt/r.jar "two words" --day=1`,
    {
      metadata: { name: "weekly-sums" },
      spec: {
        mainClass: "a.Report",
        sparkConf: { "spark.app.name": "Weekly Sums 周报" },
        arguments: ["two words", "--day=1"],
      },
    },
  ],
  [
    "--master spark://m:7077 --executor-memory 4G --total-executor-cores=8 job.py",
    { spec: { mode: "client", executor: { memory: "4G" }, totalExecutorCores: 8 } },
  ],
  [
    "--master spark://m:7077,n:7077 --deploy-mode cluster --supervise --class a.B --jars http://r.test/a.jar,hdfs:///b.jar http://r.test/s.jar",
    {
      spec: {
        master: "spark://m:7077,n:7077",
        mode: "cluster",
        supervise: true,
        deps: { jars: ["http://r.test/a.jar", "hdfs:///b.jar"] },
      },
    },
  ],
  [
    "--master yarn-cluster --class a.B --num-executors 50 --driver-memory 4g app.jar",
    { spec: { master: "yarn", mode: "cluster", executor: { instances: 50 } } },
  ],
  [
    "--master yarn–client --class a.B app.jar",
    {
      spec: { master: "yarn", mode: "client" },
      stderr: expect.stringContaining("note: read yarn–client as yarn-client"),
    },
  ],
  [
    "--image spark:3.5.10 --master mesos://d:7077 --deploy-mode cluster --supervise --class a.B http://r.test/a.jar",
    { spec: { master: "mesos://d:7077", sparkVersion: "3.5.10" } },
  ],
  [
    "--master k8s://https://c.test:6443 --deploy-mode cluster -c spark.kubernetes.namespace=etl -c spark.kubernetes.container.image=other:1 -c spark.executor.instances=3 -c spark.kubernetes.authenticate.driver.serviceAccountName=spark local:///job.py",
    {
      metadata: { namespace: "etl" },
      spec: { image: "spark:4.3.0", executor: { instances: 3 }, driver: { serviceAccount: "spark" } },
    },
  ],
  [
    "—master local —name report --py-Files lib.zip --properties-File job.conf --executor-core 2 job.py",
    {
      metadata: { name: "report" },
      spec: {
        master: "local",
        deps: { pyFiles: [sent("lib.zip")] },
        executor: { cores: 2 },
        sparkConf: { "spark.a": "file" },
      },
      stderr: expect.stringMatching(/(note: read .*\n){5}/),
    },
  ],
  [
    `--master local --driver-memory 2g --conf spark.driver.memory=1g --conf "spark.executor.extraJavaOptions=-Dgreeting='a b'" job.py`,
    { spec: { driver: { memory: "1g" }, executor: { javaOptions: "-Dgreeting='a b'" } } },
  ],
  ["--executor-memory 2g --conf spark.executor.memory=1g job.py", { spec: { executor: { memory: "2g" } } }],
  [
    "--master local --packages a:b:1 --exclude-packages c:d --repositories https://m.test/r --driver-class-path /x.jar --driver-library-path /native --driver-java-options=-Dx=1 --files data.csv#input.csv job.R",
    {
      spec: {
        type: "R",
        deps: {
          packages: ["a:b:1"],
          excludePackages: ["c:d"],
          repositories: ["https://m.test/r"],
          files: [sent("data.csv#input.csv")],
        },
        driver: { classPath: "/x.jar", libraryPath: "/native", javaOptions: "-Dx=1" },
      },
    },
  ],
  [
    "--jars 'lib/*.jar,other/a.jar' 'my job 数.py'",
    {
      spec: {
        mainApplicationFile: sent("my%20job%20%E6%95%B0.py"),
        deps: { jars: [sent("a.jar"), sent("b.jar"), sent("_3/a.jar")] },
      },
    },
  ],
  [
    "--class a.B big.jar",
    {
      spec: { awaitUpload: true },
      attachments: [],
      stderr: expect.stringContaining("only a real submission sends those"),
    },
  ],
  [
    "-c spark.kubernetes.executor.podTemplateFile=pod.yaml job.py",
    { spec: { executor: { template: { spec: { tolerations: [{ operator: "Exists" }] } } } } },
  ],
  [
    "--deploy-mode cluster --queue etl job.py",
    {
      metadata: { labels: { "kueue.x-k8s.io/queue-name": "etl" } },
      spec: { executor: { instances: 1, coreRequest: "1" } },
      stderr: "",
    },
  ],
  [
    "--queue etl -c spark.kubernetes.scheduler.name=volcano job.py",
    { spec: { queue: "etl", batchScheduler: "volcano" } },
  ],
])("converts %s", async ([words, expected]) => expect(await convert(words)).toMatchObject(expected as object));

test.concurrent("a plain job's manifest has nothing but what was said", async () => {
  expect((await convert("--deploy-mode cluster local:///pi.py yes")).stdout)
    .toBe(`apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: pi
spec:
  type: Python
  mode: cluster
  sparkVersion: 4.3.0
  image: spark:4.3.0
  mainApplicationFile: local:///pi.py
  arguments:
    - "yes"
`);
});

test.concurrent("YARN gets its configuration and a keytab, whose bytes are not printed", async () => {
  const archive = "hdfs://nn.test:8020/env.tar.gz#environment";
  const words = `--master yarn --deploy-mode cluster --keytab etl.keytab --principal etl@TEST --queue nightly --py-files lib.zip,rules.yaml -c spark.yarn.dist.archives=${archive} job.py`;
  const { spec, attachments, stdout } = await convert(words, { HADOOP_CONF_DIR: "hadoop" });
  expect(spec).toMatchObject({
    queue: "nightly",
    kerberos: { principal: "etl@TEST", keytabSecret: { name: "job-keytab", key: "etl.keytab" } },
    deps: { pyFiles: [sent("lib.zip"), sent("rules.yaml")] },
    sparkConf: { "spark.yarn.dist.archives": archive },
  });
  expect(attachments.find(({ metadata }) => metadata.name === spec.hadoopConfigMap).data).toEqual({
    "yarn-site.xml": "<configuration/>",
  });
  expect(stdout).not.toMatch(new RegExp(`KEY BYTES|${btoa("KEY BYTES")}`));
});

test.concurrent("a private key on the command line is never printed", async () => {
  const key = "'-----BEGIN PRIVATE KEY-----\nMIIE\n-----END PRIVATE KEY-----'";
  const { spec, stdout, stderr } = await convert(
    `-v -c spark.hadoop.a=${key} -c spark.executorEnv.B=${key} job.py ${key}`,
  );
  expect(stdout + stderr).not.toContain("MIIE");
  expect(spec.sparkConfFrom).toEqual([
    { name: "spark.hadoop.a", secretKeyRef: { name: "job-properties", key: "spark.hadoop.a" } },
  ]);
});

test.concurrent("a dry run prints no password of spark-defaults.conf, and says how to make its Secret", async () => {
  const { stdout, stderr } = await convert("--verbose job.py", { SPARK_CONF_DIR: "private" });
  expect(stdout + stderr).not.toContain("hunter22");
  expect(stderr).toContain("generic job-properties --from-file=spark.hadoop.fs.s3a.secret.key=FILE_1\n");
  expect(stderr).toContain("FILE_1 stands for a file with the value of spark.hadoop.fs.s3a.secret.key");
});

test.concurrent("init takes nothing from spark-defaults.conf, nor the zone", async () => {
  const { status, stdout, stderr } = await shell("firesteel init --output - job.py", {
    SPARK_CONF_DIR: "private",
    TZ: "Asia/Tokyo",
  });
  expect([status, stdout + stderr]).toEqual([0, expect.not.stringMatching(/hunter22|secret\.key|Tokyo/)]);
});

test.concurrent.for([
  ["echo 'print(1)' | firesteel pyspark --image spark:4.3.0 --no-wait", "--no-wait: leaves before a piped script"],
  ["printf 'x\\n\\xe9' | firesteel pyspark --image spark:4.3.0", "the piped script, line 2: is not UTF-8"],
  ["yes | firesteel spark-sql --image spark:4.3.0", "the piped script: is larger than 16 MiB"],
])("%s is refused before any cluster is asked", async ([command, message]) =>
  expect(await shell(command)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) }),
);

test.concurrent("a file from a pipe is searched for keys, and still sent whole", async () => {
  const { attachments } = await convert("--files <(echo plain),<(echo password=abc) local:///job.py");
  expect(attachments.map(({ data }) => Object.values(data))).toEqual([["plain\n"]]);
});

test.concurrent("--usage-error prints the help, and fails", async () =>
  expect(await dryRun("--usage-error")).toMatchObject({ status: 1, stdout: expect.stringContaining("Usage:") }),
);

test.concurrent.for(["job.conf", "windows.conf"])(
  "%s takes the place of spark-defaults.conf, and --verbose tells the origins",
  async (file) => {
    const { spec, stderr } = await convert(
      `--deploy-mode cluster --properties-file ${file} -c spark.b=flag --verbose job.py`,
      {
        SPARK_HOME: ".",
      },
    );
    expect(spec.sparkConf).toEqual({ "spark.a": "file", "spark.b": "flag" });
    expect(stderr).toContain(`spark.a=file  (${file}, line 1)\nspark.b=flag  (--conf spark.b, over ${file}, line 2)`);
    expect((await convert("--deploy-mode cluster job.py", { SPARK_CONF_DIR: "conf" })).spec.sparkConf).toEqual({
      "spark.c": "defaults",
    });
  },
);

test.concurrent.for([
  ["--master spark://m:7077 --deploy-mode cluster job.py", /client/],
  [
    "--master yarn-client --deploy-mode cluster app.jar",
    /--deploy-mode: "cluster" contradicts the master "yarn-client"/,
  ],
  ["--master mesos://d:7077 --deploy-mode cluster --class a.B http://r.test/a.jar", /Spark 4.*Mesos|Mesos.*Spark 4/],
  ["--master yarn --deploy-mode cluster ' ' '#' or client app.jar", /follows a backslash at the end of a line/],
  ["--exector-memory 2g job.py", /did you mean --executor-memory\?/],
  ["--master spark://m job.py", /--master: .*host:port/],
  ["--master 'local[0]' job.py", /at least one thread/],
  ["--master local missing.py", /there is no file missing.py/],
  ["--master local", /the program: is missing/],
  ["--executor-memory lots job.py", /--executor-memory: "lots" must be a size/],
  ["--conf spark.x job.py", /key=value/],
  ["--py-files lib job.py", /is a directory/],
  ["huge.jar", /more than 4 GiB/],
  ["--name", /needs a value/],
])("refuses %s in one line", async ([words, message]) => {
  const { status, stdout, stderr } = await dryRun(words);
  expect([status, stdout, stderr.trimEnd().split("\n")]).toEqual([1, "", [expect.stringMatching(message)]]);
});

test.concurrent("what render --command prints goes through a shell and gives the same manifest", async () => {
  const { stdout } = await convert(
    `--master local --name "it's \\$HOME" -c 'spark.x=a\`b\` "c"' local:///a.py '' $'two\\nlines'`,
  );
  const again = await shell(
    `command=$(firesteel render --command - <<< "$MANIFEST") && eval "\${command/submit/submit --dry-run}"`,
    { MANIFEST: stdout },
  );
  expect(again).toEqual({ status: 0, stdout, stderr: "" });
});
