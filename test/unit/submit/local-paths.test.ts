// In client mode, a path of the user's disk is sent or refused: a result never goes with the pod.
import { expect, test } from "vitest";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const [FILES, K8S] = ["/opt/firesteel/files", "spark.kubernetes"];
const root = makeFiles({
  ...Object.fromEntries(["job.py", "in.csv", "data/a b.csv", "run", "env.zip", "key.p12"].map((name) => [name, "x"])),
  "hadoop/core-site.xml": "<property><name>fs.defaultFS</name>\n<value>hdfs://nn</value></property>",
  "pod.yaml":
    "spec: {volumes: [{name: a, emptyDir: {}}], containers: [{volumeMounts: [{name: a, mountPath: /tmp/kept}]}]}",
});
const dryRun = (words, env?) => dryRunIn(root, words, { HOME: "/home/me", ...env });

test.for([
  ["in.csv", `${FILES}/in.csv`],
  ["--table=in.csv", `--table=${FILES}/in.csv`],
  ["./run", `${FILES}/run`],
  [`--in=${root}/in.csv`, `--in=${FILES}/in.csv`],
  ["source=data/a b.csv", `source=${FILES}/a b.csv`],
  [`file://${root}/data/a%20b.csv`, `file://${FILES}/a%20b.csv`],
  ["--credentials=key.p12", "--credentials=/opt/firesteel/keys/key.p12"],
])("the file %s is sent, to executors too", ([given, inPod]) => {
  const { spec, attachments } = dryRun(["job.py", given]);
  expect([spec.arguments, spec.executor.volumeMounts.length]).toEqual([[inPod], 1]);
  expect(attachments.flatMap(({ data }) => Object.keys(data))).toHaveLength(2);
});

const PLACES = [
  ...["./out", "../out", ".", "~/out", "data", "data/new", "data/*.csv", "results/", "out.parquet", "--to=./out"],
  ...[`${root}/a/b`, "/tmp/absent/out", "/home/me/absent/out", "file:///tmp/absent", "--output-dir results"],
  ...["-o results/monday", "--output in.csv", "out", "--output out", "-o results", "output/run1", "out/day=1"],
  ...["--output /absent/daily", "/absent/out", "file:///absent/results/1", "--table ./data"],
];

test.for(PLACES)("%s is refused with the cure, unless it is meant as written", (place) => {
  for (const master of ["local[2]", "k8s"])
    expect(() => dryRun(`--master ${master} job.py ${place}`)).toThrow(/^the argument .*lost with the pod; give a URL/);
  for (const option of ["--keep-paths", "--deploy-mode=cluster"])
    expect(dryRun(`${option} job.py ${place}`).spec.arguments).toEqual(place.split(" "));
});

test("a word that is also a file's name is not rewritten on a guess", () =>
  expect(() => dryRun("job.py run")).toThrow("write ./run to send that file"));

test.for([
  ["", "10 1.5 2027/01/31 Asia/Tokyo db.table a.b.Main / - --output console --dry-run"],
  ["", "s3a://b/out hdfs:///out.csv local:///a.csv /dev/stdin /absent /opt/absent/people.json /etc/absent.conf"],
  ["", "--table data --env=hadoop --mode run --topic events.json --direction out --output db.results"],
  ["", "checkpoint --bucket b --prefix results/ --s3-key data/new.csv"],
  ["-c spark.etl.output=console -c spark.etl.input=/absent/out", "1"],
  ["--files in.csv,s3a://b/other.csv --archives env.zip#env", "in.csv other.csv ./env/model.json"],
  [`-c ${K8S}.driver.volumes.emptyDir.a.mount.path=/tmp/kept`, "/tmp/kept/out file:///tmp/kept"],
  [`-c ${K8S}.driver.podTemplateFile=pod.yaml`, "/tmp/kept/out"],
  ["-c spark.hadoop.fs.defaultFS=hdfs://nn", "/tmp/out data in.csv"],
  ["--master yarn", "/tmp/out data in.csv"],
])("%s: %s stay as they are", ([options, words]) =>
  expect(dryRun(`${options} job.py ${words}`.trim()).spec.arguments).toEqual(words.split(" ")),
);

test("where Hadoop has another default file system, only a file: URL is this machine's", () => {
  const env = { HADOOP_CONF_DIR: "hadoop" };
  expect(dryRun(`job.py ./out file://${root}/in.csv`, env).spec.arguments).toEqual(["./out", `file://${FILES}/in.csv`]);
  expect(dryRun("job.py in.csv", env).said).toContain(`write file://${root}/in.csv`);
  expect(() => dryRun("job.py file:///tmp/absent", env)).toThrow("lost with the pod");
});

test.for(["warehouse.dir", "streaming.checkpointLocation", "catalog.lake.warehouse"])(
  "spark.sql.%s on this machine is refused, for a shell too",
  (key) => {
    for (const program of ["job.py", "spark-sql"])
      expect(() => dryRun(`-c spark.sql.${key}=tables ${program}`)).toThrow(/^--conf spark.sql.*lost with the pod/);
    expect(dryRun(`-c spark.sql.${key}=s3a://b/tables job.py`).said).toBe("");
  },
);

test.for(["spark.checkpoint.dir=state", "spark.etl.output=./daily", "spark.etl.outputPath=/tmp/absent"])(
  "%s is refused too",
  (property) => expect(() => dryRun(`-c ${property} job.py`)).toThrow(/^--conf spark.*lost with the pod/),
);

test("a path in a variable of spark-sql is sent or refused too", () => {
  expect(() => dryRun("spark-sql --hivevar target=./out")).toThrow("lost with the pod");
  expect(dryRun("spark-sql -d source=in.csv -d table=data").spec.arguments).toEqual([
    "-d",
    `source=${FILES}/in.csv`,
    "-d",
    "table=data",
  ]);
});
