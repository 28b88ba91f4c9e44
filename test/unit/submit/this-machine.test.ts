// What a command line says of the machine that it was typed on is sent along, or left out with a note.
import { expect, test } from "vitest";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const root = makeFiles({
  ...Object.fromEntries(
    [
      ...["job.py", "app.jar", "db.jar", "lib/a.jar", "lib/b.jar", "lib/notes.txt", "spark/jars/core.jar", "ivy.xml"],
      ...["lookup.csv", "log4j2.properties", "my logs.xml", "metrics.properties", "pools.xml", "store", "krb5.conf"],
      ...["helper.py", "etl.keytab", "report.sql"],
    ].map((name) => [name, "x"]),
  ),
  "importer.py": "import os\nfrom helper import x\n",
  "jaas.conf": 'Client { a.B required password="abc" keyTab="etl.keytab"; };',
  "hadoop/core-site.xml":
    "<property>\n <name>hadoop.security.authentication</name>\n <value>kerberos</value>\n</property>",
  "plain/core-site.xml":
    "<!-- <property><name>hadoop.security.authentication</name><value>kerberos</value></property> -->",
});
const dryRun = (words, env?) => dryRunIn(root, words, env);
const [FILES, KEYS, K8S] = ["/opt/firesteel/files", "/opt/firesteel/keys", "spark.kubernetes"];

test.for([
  ["spark.driver.host", "192.0.2.7"],
  ["spark.driver.host", "laptop", "--master spark://m:7077"],
  ["spark.driver.bindAddress", "0.0.0.0"],
  [`${K8S}.driver.pod.name`, "notebook-0"],
  [`${K8S}.authenticate.oauthToken`, "abcd"],
  [`${K8S}.authenticate.caCertFile`, "/a.crt"],
  [`${K8S}.authenticate.driver.clientKeyFile`, "store"],
  [`${K8S}.authenticate.submission.oauthTokenFile`, "/a", "--deploy-mode cluster"],
  [`${K8S}.file.upload.path`, "s3a://b/up", "--deploy-mode cluster"],
  ["spark.jars.ivy", "/home/me/.ivy2"],
])("%s=%s is left out, with a note", ([key, value, more = "--deploy-mode client"]) => {
  const { spec, said } = dryRun(`${more} -c ${key}=${value} job.py`, { HOME: "/home/me" });
  expect(spec).toEqual(dryRun(`${more} job.py`).spec);
  expect(said).toMatch(new RegExp(`^${key} is left out: .*$`));
});

test.for<[string | string[], object]>([
  ["--driver-class-path db.jar:/image.jar", { driver: { classPath: `${FILES}/db.jar:/image.jar` } }],
  [`--driver-class-path ${root}/lib/*`, { driver: { classPath: `${FILES}/a.jar:${FILES}/b.jar` } }],
  [
    "--packages a:b:1 -c spark.jars.ivySettings=ivy.xml",
    { sparkConf: { "spark.jars.ivySettings": `${FILES}/ivy.xml` } },
  ],
  [
    `--deploy-mode cluster -c spark.jars.ivySettings=file://${root}/ivy.xml`,
    { sparkConf: { "spark.jars.ivySettings": `file://${FILES}/ivy.xml` } },
  ],
  [
    [
      "--driver-java-options",
      "-Da='b c' -Dlog4j.configurationFile=log4j2.properties -Djava.security.auth.login.config=./jaas.conf",
    ],
    {
      driver: {
        javaOptions: `-Da='b c' -Dlog4j.configurationFile=file://${FILES}/log4j2.properties -Djava.security.auth.login.config=${KEYS}/jaas.conf`,
      },
    },
  ],
  [
    ["--driver-java-options", "-javaagent:db.jar=a=b -Dconfig.file='my logs.xml'"],
    { driver: { javaOptions: `-javaagent:${FILES}/db.jar=a=b "-Dconfig.file=${FILES}/my logs.xml"` } },
  ],
  [
    "-c spark.scheduler.allocation.file=pools.xml",
    { sparkConf: { "spark.scheduler.allocation.file": `file://${FILES}/pools.xml` } },
  ],
  [
    "-c spark.metrics.conf=metrics.properties",
    {
      sparkConf: { "spark.metrics.conf": `${FILES}/metrics.properties` },
      executor: { volumeMounts: [{ name: "files" }] },
    },
  ],
  [
    "--files store -c spark.ssl.rpc.keyStore=store",
    {
      sparkConf: { "spark.ssl.rpc.keyStore": `${KEYS}/store` },
      deps: { files: [`file://${KEYS}/store`] },
      executor: { volumeMounts: [{ name: "keys" }] },
    },
  ],
  [
    `--deploy-mode cluster -c ${K8S}.authenticate.driver.clientKeyFile=store`,
    { sparkConf: { [`${K8S}.authenticate.driver.mounted.clientKeyFile`]: `${KEYS}/store` } },
  ],
  [
    "--master yarn --deploy-mode cluster -c spark.yarn.jars=lib/*.jar,hdfs:///c.jar",
    { sparkConf: { "spark.yarn.jars": `file://${FILES}/a.jar,file://${FILES}/b.jar,hdfs:///c.jar` } },
  ],
])("the file of %s is sent, and its path rewritten", ([words, spec]) =>
  expect(dryRun([...(Array.isArray(words) ? words : words.split(" ")), "job.py"]).spec).toMatchObject(spec),
);

test.for([
  ["--driver-class-path lib job.py", "--driver-class-path: lib is on this machine and is not sent"],
  ["--driver-class-path spark/jars/* job.py", "spark/jars is on this machine and is not sent"],
  ["--driver-library-path ./lib job.py", "--driver-library-path: ./lib is on this machine"],
  ["--driver-java-options -Dmine=lookup.csv job.py", "lookup.csv is on this machine"],
  ["-c spark.pyspark.python=./store job.py", "./store is on this machine"],
  ["--master spark://m:7077 -c spark.ssl.keyStore=store job.py", "store is on this machine"],
  ["--master spark://m:7077 -c spark.driver.host=balancer.test job.py", "must lead to the driver's pod"],
  ["--master spark://localhost:7077 job.py", "--master: names localhost, which is now the pod"],
  ["-c spark.hadoop.fs.s3a.endpoint=http://127.0.0.1:9000 job.py", "names 127.0.0.1"],
  ["--files lookup.csv job.py", `lookup.csv as ${FILES}/lookup.csv`],
  ["--driver-java-options -Djava.security.auth.login.config=jaas.conf job.py", `write ${KEYS}/etl.keytab there`],
  ["--master local --executor-cores 2 job.py", "--executor-cores: has no effect"],
  ["-c spark.cores.max=3 job.py", "use --num-executors"],
  ["importer.py", "add --py-files helper.py"],
  ["--deploy-mode cluster --supervise job.py", "Firesteel restarts a failed driver"],
  ["--jars none/*.jar job.py", "none/*.jar matches no file"],
])("%s draws a word", ([words, text]) => expect(dryRun(words, { SPARK_HOME: "spark" }).said).toContain(text));

test.for([
  "--deploy-mode cluster --files lookup.csv --driver-class-path db.jar job.py lookup.csv",
  `--deploy-mode cluster -c ${K8S}.driver.pod.name=mine job.py`,
  "--driver-class-path /image.jar --driver-java-options -Djava.security.egd=file:/dev/urandom job.py 10",
  "-c spark.jars.ivy=/tmp/absent-ivy -c spark.driver.port=7000 -c spark.sql.defaultCatalog=lib job.py",
  "--py-files helper.py importer.py",
  "--master spark://m:7077 --deploy-mode cluster --supervise --class a.B /on/the/workers.jar",
])("%s draws none", (words) => expect(dryRun(words).said).toBe(""));

test("a pattern may have classes, and may be in a directory's name", () =>
  expect(dryRun("--jars l?b/[!b].jar,*/*/*,l* job.py").spec.deps.jars.map((url) => url.split("/").at(-1))).toEqual([
    ...["a.jar", "core.jar", "log4j2.properties", "lookup.csv"],
  ]));

test.for<[object, string, boolean]>([
  [{ HADOOP_CONF_DIR: "hadoop", KRB5CCNAME: "FILE:/a" }, "", true],
  [{ HADOOP_CONF_DIR: "hadoop" }, "", true],
  [{}, "-c spark.hadoop.hadoop.security.authentication=KERBEROS ", true],
  [{ KRB5CCNAME: "FILE:/a" }, `-c ${K8S}.hadoop.configMapName=site `, true],
  [{ HADOOP_CONF_DIR: "plain", KRB5CCNAME: "FILE:/a" }, "", false],
  [{ HADOOP_CONF_DIR: "hadoop" }, "--keytab etl.keytab --principal etl ", false],
  [
    { HADOOP_CONF_DIR: "hadoop" },
    `-c ${K8S}.kerberos.tokenSecret.name=a -c ${K8S}.kerberos.tokenSecret.itemKey=b `,
    false,
  ],
])("a job that would rest on the user's ticket is warned: %j %s", ([env, words, warns]) =>
  expect(dryRun(`--deploy-mode cluster ${words}job.py`, env).said).toMatch(
    warns ? /ticket is not sent.*--keytab.*tokenSecret/ : /^$/,
  ),
);

test("a krb5.conf that is not here is refused with advice that works, and so is a path beside a ConfigMap", () => {
  const [path, configMap] = [`-c ${K8S}.kerberos.krb5.path=`, `-c ${K8S}.kerberos.krb5.configMapName=realm`];
  for (const value of ["/absent/krb5.conf", "local:///absent/krb5.conf"])
    expect(() => dryRun(`--deploy-mode cluster ${path}${value} job.py`)).toThrow(
      /^(?!.*local:).*name a ConfigMap with .*krb5.configMapName/,
    );
  expect(dryRun(`${configMap} job.py`).said).toBe("");
  expect(dryRun(`${path}krb5.conf job.py`).spec.kerberos).toEqual({ krb5ConfigMap: "job-krb5" });
  expect(() => dryRun(`--deploy-mode cluster ${path}krb5.conf ${configMap} job.py`)).toThrow("cannot be combined");
});

test.for([
  "--properties-file /absent job.py",
  `--deploy-mode cluster -c ${K8S}.driver.podTemplateFile=/absent job.py`,
  "spark-sql -f /absent",
])("%s is not advised to use local:, which would not help", (words) =>
  expect(() => dryRun(words)).toThrow(/there is no file \/absent on this machine$/),
);

test("a pod template at a URL is not taken for a file on this machine", () =>
  expect(() => dryRun(`--deploy-mode cluster -c ${K8S}.driver.podTemplateFile=s3a://b/pod.yaml job.py`)).toThrow(
    /^--conf spark.kubernetes.driver.podTemplateFile: (?!there is no file)/,
  ));

test("in cluster mode Mesos gets absolute paths, and a warning for each file that is on this machine", () => {
  const cluster = "--image apache/spark:3.5.10 --master mesos://d:7077 --deploy-mode cluster --class a.B";
  const { spec, said, attachments } = dryRun(`${cluster} --jars db.jar,${root}/lib/a.jar,/theirs.jar app.jar`);
  expect([spec.mainApplicationFile, spec.deps.jars, attachments]).toEqual([
    `file://${root}/app.jar`,
    [`file://${root}/db.jar`, `${root}/lib/a.jar`, "/theirs.jar"],
    [],
  ]);
  expect(said.match(/(?<=each worker needs it at )[^;]*/g)).toEqual(
    ["app.jar", "db.jar", "lib/a.jar"].map((name) => `${root}/${name}`),
  );
});

test("in cluster mode standalone's relative paths are sent, but for keys, and absolute ones stay the workers' own", () => {
  const cluster = "--master spark://m:7077 --deploy-mode cluster --class a.B";
  const { spec, said, attachments } = dryRun(`${cluster} --jars db.jar,${root}/lib/a.jar --files etl.keytab app.jar`);
  expect([spec.mainApplicationFile, spec.deps, attachments.map(({ data }) => Object.keys(data))]).toEqual([
    `file://${FILES}/app.jar`,
    { jars: [`file://${FILES}/db.jar`, `${root}/lib/a.jar`], files: [`file://${root}/etl.keytab`] },
    [["app.jar", "db.jar"]],
  ]);
  expect(said).toContain("must be able to reach it");
  expect(said.match(/(?<=each worker needs it at )[^;]*/g)).toEqual([`${root}/lib/a.jar`, `${root}/etl.keytab`]);
});
