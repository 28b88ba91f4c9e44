// No secret that a command line or its files have written out reaches the spec.
import fc from "fast-check";
import { expect, test } from "vitest";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";
import { HARMLESS_PROPERTIES, SECRET_PROPERTIES } from "../../support/secret-properties.ts";

const WORD = "hunter22";
const K8S = "spark.kubernetes";
const root = makeFiles({
  "conf/spark-defaults.conf": `spark.hadoop.fs.s3a.secret.key ${WORD}\nspark.hadoop.fs.s3a.endpoint s3.test\n`,
  "windows.conf": Buffer.from(`\uFEFFspark.my.password=${WORD}\r\n`, "utf16le"),
  "pod.yaml": `spec: {containers: [{env: [{name: DB_PASSWORD, value: ${WORD}$$}, {name: DB_USER, value: me}]}]}`,
  "sidecar.yaml": `spec:
    containers: [{name: main}, {name: proxy, image: a, args: [--password, ${WORD}$$, --port, "1"]}]
    initContainers: [{name: get, image: a, command: [sh, -c, "curl https://me:${WORD}@h.test/$(date)"]}]`,
  "annotated.yaml": `{metadata: {annotations: {db: "postgres://me:${WORD}@db/x"}}, spec: {}}`,
  "refers.yaml": `spec: {containers: [{name: a, args: ["postgres://me:${WORD}@$(DB_HOST)/x"]}]}`,
});
const STANDALONE = ["--master=spark://m:7077"];
const ON_WORKERS = [...STANDALONE, "--deploy-mode=cluster"];

function plan(words: string[], args: string[] = [], env = {}) {
  const result = dryRunIn(root, [...words, "--class=a.B", "https://h.test/a.jar", ...args], env);
  const { data = {} } = result.attachments.find(({ kind }) => kind === "Secret") ?? {};
  const shown = [result.application, result.said, result.attachments.filter(({ kind }) => kind !== "Secret")];
  expect(JSON.stringify(shown)).not.toContain(WORD);
  const stored = Object.entries<string>(data).map(([key, value]) => [key, Buffer.from(value, "base64").toString()]);
  return { ...result, stored: Object.fromEntries(stored) };
}
const conf = (properties) => Object.entries(properties).flatMap((entry) => ["-c", entry.join("=")]);
const refTo = (key) => ({ name: "a-properties", key });

test("a key of spark-defaults.conf travels in a Secret, and its neighbours in the spec", () => {
  const key = "spark.hadoop.fs.s3a.secret.key";
  const { spec, stored } = plan([], [], { SPARK_CONF_DIR: "conf" });
  expect([spec.sparkConfFrom, spec.hadoopConf, stored]).toEqual([
    [{ name: key, secretKeyRef: refTo(key) }],
    { "fs.s3a.endpoint": "s3.test" },
    { [key]: WORD },
  ]);
  expect(plan(["--properties-file=windows.conf"]).stored).toEqual({ "spark.my.password": WORD });
});

// These have no way under some masters, or none at all.
const TESTED_BELOW = [
  "spark.jars.repositories",
  "spark.files",
  "spark.authenticate.secret",
  "spark.executor.extraJavaOptions",
];
const MOVABLE = Object.entries({
  ...SECRET_PROPERTIES,
  "spark.app.db.password": WORD,
  "spark.executorEnv.MODEL_KEY": `a1b${WORD}${WORD}`,
  "spark.kafka.sasl.jaas.config": `a.B required username="me" password="${WORD}";`,
  "spark.ssl.rpc.keyStorePassword": WORD,
}).filter(([key]) => !TESTED_BELOW.includes(key));

test.for(["k8s", "local", "yarn", "spark://m:7077"])("under %s each kind of secret arrives in the Secret", (master) => {
  for (const [key, value] of MOVABLE) {
    const { stored } = plan([`--master=${master}`, ...conf({ [key]: value })]);
    expect(stored, key).toEqual({ [key]: key.endsWith("JavaOptions") ? `"-Ddb.password=${WORD}"\n` : value });
  }
});

test("what only points to a secret stays, and makes no Secret", () => {
  const more = { "spark.my.sort.key": "customer_id_and_day" };
  const { attachments, spec } = plan([
    "--deploy-mode=cluster",
    ...conf({ ...HARMLESS_PROPERTIES, ...more, [`${K8S}.kerberos.tokenSecret.name`]: "a" }),
  ]);
  expect([attachments, spec.sparkConfFrom]).toEqual([[], undefined]);
});

test.for([
  ["driver", `${K8S}.driverEnv`],
  ["executor", "spark.executorEnv"],
])("a variable of the %s comes from the Secret, and one that refers to it comes after it", ([role, prefix]) => {
  const { spec, stored } = plan(conf({ [`${prefix}.TOKEN`]: WORD, [`${prefix}.LOGIN`]: "me/$(TOKEN)" }));
  expect([spec.sparkConf, spec[role].env, stored]).toEqual([
    { [`${K8S}.${role}.secretKeyRef.TOKEN`]: `a-properties:${prefix}.TOKEN` },
    [{ name: "LOGIN", value: "me/$(TOKEN)" }],
    { [`${prefix}.TOKEN`]: WORD },
  ]);
});

test("a password for RPC reaches both roles in the variable that Spark reads", () =>
  expect(Object.keys(plan(conf({ "spark.ssl.rpc.trustStorePassword": WORD })).spec.sparkConf)).toEqual(
    ["driver", "executor"].map((role) => `${K8S}.${role}.secretKeyRef._SPARK_SSL_RPC_TRUST_STORE_PASSWORD`),
  ));

test.for(["driver", "executor"])("the %s's secret Java options move to an argument file", (role) => {
  const key = `spark.${role}.extraJavaOptions`;
  const options = `-Xss4m -Da.password='${WORD} "\\' -Db="c d" -Durl=jdbc:x://h/?password=${WORD}`;
  const { spec, stored, said } = plan(conf({ [key]: options }));
  const directory = `/opt/firesteel/java/${role}-extra-options`;
  expect([spec[role].javaOptions, spec[role].volumeMounts[0].mountPath, stored[key], said]).toEqual([
    `-Xss4m  -Db="c d" @${directory}/options`,
    directory,
    `"-Da.password=${WORD} \\"\\\\"\n"-Durl=jdbc:x://h/?password=${WORD}"\n`,
    `${key} goes into a Secret`,
  ]);
});

test("the shared secret goes where Spark reads it, and is left out where Spark makes its own", () => {
  const words = conf({ "spark.authenticate": true, "spark.authenticate.secret": WORD });
  for (const target of [STANDALONE, ON_WORKERS])
    expect(plan([...target, ...words])).toMatchObject({
      spec: { sparkConfFrom: [{ name: "spark.authenticate.secret" }] },
      said: "spark.authenticate.secret goes into a Secret",
    });
  for (const master of ["k8s", "local", "yarn"])
    expect(plan([`--master=${master}`, ...words])).toMatchObject({
      attachments: [],
      said: expect.stringContaining("Spark makes a secret of its own"),
    });
});

test("a template's variable comes from the Secret", () => {
  const { spec, stored } = plan(conf({ [`${K8S}.executor.podTemplateFile`]: "pod.yaml" }));
  expect([spec.executor.template.spec.containers[0].env, stored]).toEqual([
    [
      { name: "DB_PASSWORD", valueFrom: { secretKeyRef: refTo("executor.DB_PASSWORD") } },
      { name: "DB_USER", value: "me" },
    ],
    { "executor.DB_PASSWORD": `${WORD}$` },
  ]);
});

test("a secret among a template's arguments comes from a variable of its container", () => {
  const { spec, stored } = plan(conf({ [`${K8S}.driver.podTemplateFile`]: "sidecar.yaml" }));
  const { containers, initContainers } = spec.driver.template.spec;
  expect([containers[1].args, containers[1].env, initContainers[0].command, stored]).toEqual([
    ["--password", "$(FIRESTEEL_ARGS_1)", "--port", "1"],
    [{ name: "FIRESTEEL_ARGS_1", valueFrom: { secretKeyRef: refTo("driver.proxy.args-1") } }],
    ["sh", "-c", "$(FIRESTEEL_COMMAND_2)"],
    { "driver.proxy.args-1": `${WORD}$`, "driver.get.command-2": `curl https://me:${WORD}@h.test/$(date)` },
  ]);
});

test.for([
  ["--dbPass", WORD],
  ["--password-prod", `${WORD}x`],
  ["--header", `Authorization: Basic ${WORD}`],
  ["-e", `CREATE TABLE t USING jdbc OPTIONS (password '${WORD}')`],
  ["-e", `SET fs.s3a.secret.key = ${WORD}`],
])("the argument %s %s is a secret", (args) => expect(plan([], args).stored).toEqual({ "argument-2": args[1] }));

test.for([
  ["--max-token", "512"],
  ["--pad-token", "[PAD]"],
  ["--pass", "2"],
  ["--signature", "v4"],
  ["--no-password", "input"],
  ["--secret-id", "prod/db"],
  ["--db-secret", "arn:aws:secretsmanager:us-east-1:1:secret:db"],
  ["--credentials", "gs://bucket/key.json"],
  ["--input", "s3a://bucket/token=ethereum/a"],
  ["--where", "token = 'ETH'"],
])("the argument %s %s is none, so a manager's cluster mode takes it", (args) =>
  expect(plan(ON_WORKERS, args).spec.arguments).toEqual(args),
);

test("a secret argument comes from a variable, and the others stay", () => {
  const plain = ["--tokenizer", "bert", "--sort-key", "id", "--password", "--token-column=a"];
  const secret = ["--password", `${WORD}$$/`, `--api-key=${WORD}`, `postgres://me:${WORD}@db/x`];
  const { spec, stored } = plan([], [...secret, ...plain]);
  expect(spec.arguments).toEqual(["--password", ...[2, 3, 4].map((n) => `$(FIRESTEEL_ARGUMENT_${n})`), ...plain]);
  expect(spec.driver.env.map(({ valueFrom }) => stored[valueFrom.secretKeyRef.key])).toEqual(secret.slice(1));
});

test.for<[string[], string[], RegExp]>([
  [[`--repositories=https://me:${WORD}@r.test`], [], /^--repositories: .*ivysettings.xml/],
  [[`--files=https://h.test/a?sig=${WORD}`], [], /^--files: .*download the file/],
  [[`https://me:${WORD}@h.test/a.jar`], [], /^the program: .*download it/],
  [[...ON_WORKERS, ...conf({ "spark.hadoop.fs.s3a.secret.key": WORD })], [], /use --deploy-mode client/],
  [[...ON_WORKERS, ...conf({ "spark.hadoop.fs.azure.account.key.a.dfs.core.windows.net": WORD })], [], /client/],
  [ON_WORKERS, ["--password", WORD], /^argument 2: .*use --deploy-mode client/],
  [
    [...STANDALONE, ...conf({ "spark.executor.extraJavaOptions": `-Dpassword=${WORD}` })],
    [],
    /a file that each worker has/,
  ],
  [conf({ "spark.executorEnv.A": "a", "spark.executorEnv.TOKEN": `${WORD}$(A)` }), [], /\$\(A\) would stay text/],
  [["--master=yarn", ...conf({ "spark.executor.extraJavaOptions": `-Dpassword=${WORD}` })], [], /a file for --files/],
  [[`--driver-java-options=-Dpassword="${WORD}`], [], /quote that is not closed/],
  [conf({ [`${K8S}.driver.annotation.a`]: `-----BEGIN PRIVATE KEY-----${WORD}` }), [], /all who may view pods/],
  [conf({ [`${K8S}.driver.annotation.db`]: `postgres://me:${WORD}@db/x` }), [], /all who may view pods/],
  [conf({ [`${K8S}.executor.label.password`]: WORD }), [], /all who may view pods/],
  [conf({ [`${K8S}.driver.podTemplateFile`]: "annotated.yaml" }), [], /annotated.yaml, metadata.annotations.db: holds/],
  [conf({ [`${K8S}.driver.podTemplateFile`]: "refers.yaml" }), [], /\$\(DB_HOST\) would stay text/],
  [conf({ "spark.rpc.password": WORD }), [], /would show this property/],
  [conf({ "spark.my.password": WORD.repeat(120_000) }), [], /more than 900 KiB/],
])("what has no safe way is refused with the cure, and is not shown (case %#)", ([words, args, message]) => {
  expect(() => plan(words, args)).toThrow(message);
  expect(() => plan(words, args)).not.toThrow(WORD);
});

test("a property in doubt is not refused where it cannot move", () =>
  expect(plan([...ON_WORKERS, ...conf({ "spark.my.token.column": "id" })]).spec.sparkConf).toEqual({
    "spark.my.token.column": "id",
  }));

test("secrets whose names make the same key keep their own values", () => {
  const names = fc.uniqueArray(fc.stringMatching(/^[a/:+]{1,2}$/), { minLength: 1, maxLength: 6 });
  const keepsEach = (parts) => {
    const given = Object.fromEntries(parts.map((part) => [`spark.${part}.password`, WORD + part]));
    const { spec, stored } = plan(conf(given));
    const arrived = spec.sparkConfFrom.map(({ name, secretKeyRef }) => [name, stored[secretKeyRef.key]]);
    expect(Object.fromEntries(arrived)).toEqual(given);
  };
  fc.assert(fc.property(names, keepsEach), { seed: 1, numRuns: 30 });
});
