// What `firesteel submit` takes from the user's machine, as a real driver and executor see it.
import { expect, test } from "vitest";
import { cli } from "../../support/cli.ts";
import { makeFiles } from "../../support/dry-run.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { smallJobFlags } from "../../support/specs.ts";

const SECRET = "hunter22 $(HOME) $$ \\ 密码";
const IN_QUOTES = `"${SECRET.replaceAll("\\", "\\\\")}"`;
const TEXT = "$(SPARK_APPLICATION_ID) $$";

const cwd = makeFiles({
  "in.csv": "1\n2\n3\n",
  "conf/spark-defaults.conf": `spark.hadoop.fs.s3a.secret.key ${SECRET.replaceAll("\\", "\\\\")}\n`,
  "job.py": `import json, os, sys, time
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext
row = spark.sql("""SELECT string(to_date(timestamp_seconds(id + 72000))), java_method('java.lang.System', 'getProperty', 'db.password')
  FROM range(0, 1, 1, 1) DISTRIBUTE BY id""").first()
secrets = [
    sc._jsc.hadoopConfiguration().get("fs.s3a.secret.key"),
    sc._jvm.System.getProperty("db.password"),
    os.environ["API_TOKEN"],
    sys.argv[4],
    row[1],
    sc.parallelize([0], 1).map(lambda _: os.environ["API_TOKEN"]).first(),
]
found = {"day": row[0], "hour": time.localtime(0).tm_hour, "text": sys.argv[1], "rows": spark.read.csv(sys.argv[2]).count()}
print("FOUND", json.dumps({**found, "secrets": [each.encode().hex() for each in secrets]}))
`,
});

useOperator();

test.concurrent.for(["4.3.0", "3.5.10"])(
  "a job on Spark %s has the user's zone, text, file and secrets, and only a Secret holds those",
  async (version, { onTestFinished }) => {
    const space = await Namespace.create(RESTRICTED);
    const properties = [
      ...["driver", "executor"].map((role) => `spark.${role}.extraJavaOptions=-Ddb.password=${IN_QUOTES}`),
      ...["spark.kubernetes.driverEnv", "spark.executorEnv"].map((prefix) => `${prefix}.API_TOKEN=${SECRET}`),
      "spark.kubernetes.executor.deleteOnTermination=false",
      "spark.sql.shuffle.partitions=1",
    ];
    const options = [...smallJobFlags(space, version), ...properties.flatMap((line) => ["-c", line])];
    const { status, stdout, stderr } = await cli(
      ["submit", ...options, "job.py", TEXT, "in.csv", "--password", SECRET],
      { cwd, onTestFinished, env: { TZ: "Asia/Tokyo", SPARK_CONF_DIR: "conf" } },
    );
    expect(status, stderr + stdout.slice(-3000)).toBe(0);
    expect(JSON.parse(/FOUND (.*)/.exec(stdout)![1])).toEqual({
      day: "1970-01-02",
      hour: 9,
      text: TEXT,
      rows: 3,
      secrets: Array(6).fill(Buffer.from(SECRET).toString("hex")),
    });

    const [apps, pods, configMaps] = await Promise.all(
      ["sparkapplications", "pods", "configmaps"].map((plural) => space.list(plural)),
    );
    const logs = await Promise.all(pods.map(({ metadata }) => space.log(metadata.name)));
    expect(logs).toHaveLength(2);
    const lines = JSON.stringify([apps, pods, configMaps, logs, stdout, stderr]).match(/.{0,200}hunter22/g);
    expect(lines).toBeNull();
  },
);
