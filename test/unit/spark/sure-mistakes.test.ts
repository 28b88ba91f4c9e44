// Settings that Spark takes, and that cannot do what was meant. Beside each kind stand its sound neighbours.
import { describe, expect, test } from "vitest";
import { LABEL } from "../../../src/api/names.ts";
import { ofApplication, ofCommand, ofSchedule, ofServer, PYTHON } from "../../support/advice.ts";
import { submit } from "../../support/submit.ts";

const OWN_IMAGE = "image: team/spark:1";
const REGION = "driver: {env: [{name: REGION, value: eu}]}";

function warns(rows: [...changes: unknown[], warning: RegExp][]) {
  test.for(rows)("warns of %j %j", (row) => {
    expect(ofApplication(...row.slice(0, -1))).toEqual([expect.stringMatching(row.at(-1) as RegExp)]);
  });
}

function passes(rows: unknown[][]) {
  test.for(rows)("says nothing of %j %j", (changes) => expect(ofApplication(...changes)).toEqual([]));
}

describe("a form that Spark does not use or resolve", () => {
  warns([
    [
      "mainApplicationFile: http://reader:hunter2@files.test/a.jar",
      /^warning: spec.mainApplicationFile: Spark does not send a URL's user and password.*init container/,
    ],
    ["deps: {files: ['https://token@files.test/a.csv']}", /^warning: spec.deps.files: Spark does not send/],
    ["deps: {jars: ['s3a://key:hunter2@bucket/a.jar']}", /^warning: spec.deps.jars: has keys in its URL/],
    ["deps: {jars: ['local:///opt/app/*.jar']}", /^warning: spec.deps.jars: .* expands no \* .*write file: for/],
    ["deps: {files: ['https://files.test/*.csv']}", /expands no \* in such a URL; name each file$/],
    ["mainApplicationFile: s3://bucket/a.jar", /cannot read; write s3a:\/\/$/],
    ["hadoopConf: {fs.s3a.endpoint: '${env:STORE}'}", /keeps \$\{env:STORE\} as text; .* \$\{env.STORE\}$/],
    [REGION, "hadoopConf: {a: 'x-$(REGION)'}", /keeps \$\(REGION\) as text; Hadoop reads .* \$\{env.REGION\}$/],
    [REGION, "hadoopConf: {a: '${REGION}'}", /keeps \$\{REGION\} as text; Hadoop reads/],
    ["sparkConf: {spark.db.user: $(DB_USER)}", /keeps \$\(DB_USER\) as text, .*spec.sparkConfFrom$/],
    [REGION, "sparkConf: {spark.my.path: /data/$REGION}", /keeps \$REGION as text/],
    [REGION, "driver: {javaOptions: -Dregion=$(REGION)}", /^warning: spec.driver.javaOptions: keeps \$\(REGION\)/],
    [REGION, "arguments: [a, '${REGION}']", /^warning: spec.arguments\[1\]: .* write \$\(REGION\)/],
    ["hadoopConf: {spark.hadoop.fs.s3a.endpoint: a}", /in front a second time/],
    ["hadoopConf: {fs.s3a.awsAccessKeyId: a}", /Hadoop's name for it is fs.s3a.access.key$/],
    ["driver: {classPath: '/a.jar,/b.jar'}", /^warning: spec.driver.classPath: is split at colons/],
    ["sparkConf: {spark.executor.extraClassPath: /opt/app/*.jar}", /Java does not expand; write \* alone/],
    ["driver: {classPath: 's3a://bucket/a.jar'}", /list the URL in spec.deps.jars$/],
  ]);
  passes([
    ["mainApplicationFile: ftp://reader:hunter2@files.test/a.jar"],
    ["deps: {files: ['abfss://data@account.dfs.core.windows.net/a', 'https://files.test/a@2?b=*&c=d@e']}"],
    ["deps: {jars: ['file:///opt/app/*.jar', 's3a://bucket/*.jar']}"],
    [OWN_IMAGE, "mainApplicationFile: s3://bucket/a.jar"],
    ["mainApplicationFile: s3://bucket/a.jar", "hadoopConf: {fs.s3.impl: org.apache.hadoop.fs.s3a.S3AFileSystem}"],
    [REGION, "hadoopConf: {a: '${env.REGION}', b: '${hadoop.tmp.dir}', c: 'a.B$Inner', d: pa$$WORD}"],
    [REGION, "sparkConf: {spark.sql.warehouse.dir: 's3a://${env:REGION}', spark.executorEnv.A: $(REGION)}"],
    [REGION, "executor: {javaOptions: -Dregion=$(REGION)}"],
    [REGION, "arguments: [$(REGION), '$HOME', '$1', '${day}', '$$REGION']"],
    ["driver: {classPath: '/a.jar:/opt/app/*'}"],
    ["hadoopConf: {MY_STORE: a, fs.s3a.endpoint: '${MY_STORE}'}"],
  ]);

  test("no warning shows the password", () => {
    const files = ["https://reader:hunter2@files.test/*.jar", "s3a://key:hunter2@bucket/a", "s3://key:hunter2@b/a"];
    const said = ofApplication({ deps: { files } });
    expect([said.length, said.join()]).toEqual([3, expect.not.stringContaining("hunter2")]);
  });
});

const volume = (source, mountPath, role = "driver", more = {}) => ({
  volumes: [{ name: "v", ...source }],
  [role]: { volumeMounts: [{ name: "v", mountPath }], ...more },
});
const [EMPTY, CLAIM] = [{ emptyDir: {} }, { persistentVolumeClaim: { claimName: "c" } }];
const filledBy = (script) => ({
  initContainers: [{ name: "a", command: ["sh", "-c", script], volumeMounts: [{ name: "v", mountPath: "/to" }] }],
});

describe("what hides a thing that is there", () => {
  warns([
    [
      volume(EMPTY, "/opt/spark/jars"),
      /^warning: spec.driver.volumeMounts\[0\]: .* hides Spark's own jars.*directory of its own.*spec.deps.jars$/,
    ],
    [
      volume(CLAIM, "/opt/spark/jars/", "executor"),
      /^warning: spec.executor.volumeMounts.* unless the volume has a copy/,
    ],
    [volume(EMPTY, "/opt/spark/jars", "driver", filledBy("wget -O /to/pg.jar https://a.test/pg.jar")), /hides Spark's/],
    [PYTHON, "driver: {configMaps: [{name: code, path: /opt/spark/python}]}", /configMaps\[0\]: .* hides PySpark/],
    ["sparkConf: {spark.kubernetes.executor.secrets.keys: /opt/java}", /secrets.keys"\]: .* hides Java/],
    [
      {
        sparkConf: { "spark.kubernetes.executor.volumes.emptyDir.v.mount.path": "/opt/spark" },
        image: "team/spark:1",
      },
      /volumes.emptyDir.v.mount.path"\]: .* hides Spark's own jars/,
    ],
    [volume(EMPTY, "/opt/app"), /the volume at "\/opt\/app" lacks "\/opt\/app\/main.jar", and hides/],
    [volume({ configMap: { name: "c", items: [{ key: "a", path: "app.conf" }] } }, "/opt/app"), /lacks "\/opt\/app\/m/],
    [OWN_IMAGE, "driver: {configMaps: [{name: c, path: /opt}]}", /lacks "\/opt\/app\/main.jar"/],
    [
      OWN_IMAGE,
      "driver: {javaOptions: '-Dlog4j.configurationFile=file:///opt/spark/conf/log4j2.properties'}",
      /^warning: spec.driver.javaOptions: "\/opt\/spark\/conf\/log4j2.properties" is hidden/,
    ],
    ["driver: {env: [{name: PATH, value: /opt/tools}]}", /^warning: spec.driver.env\[0\]: replaces the image's PATH/],
    [OWN_IMAGE, "executor: {env: [{name: PATH, value: '/a:$(PATH)'}]}", /keeps \$\(PATH\) as text, and replaces/],
    [OWN_IMAGE, "sparkConf: {spark.executorEnv.PYTHONPATH: '$PYTHONPATH:/a'}", /replaces the image's PYTHONPATH/],
    ["driver: {envVars: {JAVA_HOME: /usr/lib/jvm/java-17}}", /the image has that in \/opt\/java\/openjdk; remove it$/],
    [PYTHON, "mainApplicationFile: local:///job/pyspark.py", /"pyspark.py" hides the module pyspark.*rename/],
    [PYTHON, "deps: {pyFiles: [s3a://b/logging.py]}", /^warning: spec.deps.pyFiles: "logging.py" hides the module/],
  ]);
  passes([
    [
      volume(
        EMPTY,
        "/opt/spark/jars",
        "driver",
        filledBy("cp /opt/spark/jars/* /to; wget -P /to https://a.test/pg.jar"),
      ),
    ],
    [volume(EMPTY, "/opt/app", "driver", filledBy("wget -P /to https://a.test/main.jar"))],
    [volume(CLAIM, "/opt/app")],
    [OWN_IMAGE, volume(CLAIM, "/opt/spark")],
    [volume(CLAIM, "/opt/spark/jars/extra")],
    [volume(EMPTY, "/opt/spark/work-dir")],
    [volume(EMPTY, "/opt/spark/python")],
    [volume({ configMap: { name: "c" } }, "/opt/app")],
    [volume({ configMap: { name: "c", items: [{ key: "a", path: "main.jar" }] } }, "/opt/app")],
    ["driver: {securityContext: {readOnlyRootFilesystem: true}}", "mainApplicationFile: local:///tmp/a.jar"],
    ["driver: {env: [{name: PATH, value: '/a:/usr/bin:/bin'}, {name: PATH, value: '/b:$(PATH)'}]}"],
    ["driver: {envVars: {SPARK_HOME: /opt/spark/, PYTHONPATH: '$PYTHONPATH:/a', HOME: /tmp}}"],
    [volume(CLAIM, "/jdk", "driver", { envVars: { JAVA_HOME: "/jdk/21" } })],
    [OWN_IMAGE, "driver: {envVars: {JAVA_HOME: /usr/lib/jvm/java-17, PYTHONPATH: /app}}"],
    [PYTHON, "deps: {pyFiles: [s3a://b/pyspark.zip, s3a://b/my_logging.py]}"],
  ]);
});

describe("a sure mistake", () => {
  warns([
    [PYTHON, "deps: {pyFiles: [s3a://b/requirements-dev.txt]}", /nothing installs what it lists.*spec.deps.archives$/],
    [PYTHON, "deps: {pyFiles: [s3a://b/pyproject.toml]}", /nothing installs what it lists/],
    [PYTHON, "deps: {pyFiles: ['s3a://b/env.tar.gz#env']}", /is not unpacked.*spec.deps.archives$/],
    [PYTHON, "deps: {jars: [s3a://b/helpers.py]}", /list Python's modules in spec.deps.pyFiles$/],
    ["deps: {jars: ['org.postgresql:postgresql:42.7.3']}", /Maven coordinate in spec.deps.packages$/],
    ["mainApplicationFile: s3a://b/report.ipynb", /"report.ipynb" is taken for a jar/],
    ["arguments: [input, --day 2027-01-31]", /^warning: spec.arguments\[1\]: .* give --day and its value as two/],
    ["executor: {memoryOverhead: '0.2'}", /^warning: spec.executor.memoryOverhead: .*spec.memoryOverheadFactor$/],
  ]);
  passes([
    [
      PYTHON,
      "deps: {pyFiles: [s3a://b/a.zip, s3a://b/a.whl, s3a://b/settings.yaml], files: [s3a://b/requirements.txt]}",
    ],
    ["arguments: [--flags, --day 1, '--title=a b', '-- a comment', '{{ ds }}']"],
  ]);

  test("--py-files requirements.txt is answered with options", () => {
    const said = ofCommand(["--py-files", "requirements.txt", "local:///job.py"], { "requirements.txt": "pandas" });
    expect(said).toEqual([expect.stringMatching(/^warning: --py-files: .*nothing installs .* for --archives$/)]);
  });

  test("a server's author is told its own fields", () => {
    const container = { name: "a", env: [{ name: "PATH", value: "/a" }] };
    expect(ofServer({ server: { template: { spec: { containers: [container] } } } })).toEqual([
      expect.stringMatching(/^warning: spec.server.template: replaces the image's PATH/),
    ]);
  });

  test.for([
    ["arguments: [--day, '{{ ds }}']", 'spec.template.arguments[1]: every run gets "{{ ds }}" as text'],
    ["arguments: ['s3a://b/{{ds_nodash}}/']", 'every run gets "{{ds_nodash}}"'],
    ["arguments: ['{{ macros.ds_add(ds, -1) }}']", 'every run gets "{{ macros.ds_add(ds, -1) }}"'],
    ["arguments: ['$(date +%F)']", 'every run gets "$(date +%F)"'],
    ["driver: {env: [{name: DAY, value: '{{ data_interval_start }}'}]}", "spec.template.driver.env[0]: every run"],
    ["sparkConf: {spark.my.day: '{{workflow.creationTimestamp}}'}", 'spec.template.sparkConf["spark.my.day"]: every'],
  ])("a schedule is warned of %s", ([changes, words]) => {
    expect(ofSchedule(changes)).toEqual([expect.stringContaining(words)]);
  });

  test("but not of braces that are Spark's or the program's", () => {
    expect(ofSchedule("{arguments: ['{{name}}.csv', '{{dsn}}'], driver: {labels: {id: '{{APP_ID}}'}}}")).toEqual([]);
  });

  test("a schedule's run is warned in the fields of the schedule", () => {
    const { warnings } = submit(
      { arguments: ["{{ ds }}"], deps: { jars: ["a.b:c:1"] } },
      { labels: { [LABEL.scheduleName]: "nightly" } },
    );
    expect(warnings).toEqual([
      expect.stringMatching(/^spec.template.deps.jars: .* in spec.template.deps.packages$/),
      expect.stringMatching(/^spec.template.arguments\[0\]: every run/),
    ]);
  });
});
