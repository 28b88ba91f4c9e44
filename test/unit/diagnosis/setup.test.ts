// The same real log has another remedy under another spec.
import { afterAll, beforeAll, expect, test } from "vitest";
import { mounted, withVariable } from "../../corpus/parts.ts";
import { loadRecording } from "../../corpus/recordings.ts";
import { startReplay } from "../../corpus/replay.ts";
import { merge } from "../../support/specs.ts";
import { AUTHORS, foreignFieldsIn } from "./authors.ts";

let replay;
beforeAll(async () => void (replay = await startReplay()));
afterAll(() => replay.close());

async function remedyFor(name, spec, metadata = {}) {
  return (await replay.judge(merge(loadRecording(name), { app: { spec, metadata } }))).remedy;
}

const EMPTY = { emptyDir: {} };
const OWN_IMAGE = { image: "team/jobs:1" };
const NO_VARIABLE = { driver: { env: [] } };
const NO_FILES = { driver: { configMaps: [] } };
const LOGIN = { name: "login", key: "word" };
const inTemplate = (container) => ({
  driver: { template: { spec: { containers: [{ name: "spark", ...container }] } } },
});

const VARIABLE = "variable-of-the-driver-only_4.3.0";
const FILE = "mount-of-the-driver-only_3.5.10";
const MODULE = "python-module_4.3.0";
const MODULE_IN_A_TASK = "python-module-on-the-driver-only_4.3.0";
const CLASS_IN_A_TASK = "jar-never-reaches-executors_4.3.0";
const ARGUMENT = "shell-variable-in-an-argument_4.3.0";
const REFUSED_KEY = "s3-wrong-key_4.3.0";

// prettier-ignore
const CASES: [title: string, recording: string, changes: object[], remedy: RegExp][] = [
  ["a variable from a Secret", VARIABLE, [NO_VARIABLE, { driver: { envSecretKeyRefs: { REGION: LOGIN } } }], /Set REGION in spec\.executor\.envSecretKeyRefs too/],
  ["a variable from a property", VARIABLE, [NO_VARIABLE, { sparkConf: { "spark.kubernetes.driverEnv.REGION": "a" } }], /Set spec\.sparkConf\["spark\.executorEnv\.REGION"\] too/],
  ["a variable from a template", VARIABLE, [NO_VARIABLE, inTemplate({ env: [{ name: "REGION", value: "a" }] })], /Set REGION in spec\.executor\.template too/],
  ["variables from envFrom", VARIABLE, [NO_VARIABLE, { driver: { envFrom: [{ configMapRef: { name: "a" } }] } }], /repeat that in spec\.executor\.envFrom/],
  ["a variable that both have", VARIABLE, [{ executor: { envVars: { REGION: "a" } } }], /^Read the driver's log/],
  ["another variable", VARIABLE, [withVariable("ZONE", "a")], /^Read the driver's log/],
  ["a variable of a job without executors", "python-raised-from_3.5.10", [withVariable("RUN_DATE", "a")], /^Read the driver's log/],
  ["a variable beside a task's ordinary error", "java-exception-in-task_4.3.0", [withVariable("ZONE", "a")], /^Read the driver's log/],
  ["a system property", VARIABLE, [NO_VARIABLE, { driver: { javaOptions: "-DREGION=a" } }], /-DREGION\. Add it to spec\.executor\.javaOptions/],
  ["a mounted Secret", FILE, [NO_FILES, { driver: { secrets: [{ name: "a", path: "/etc/rates", secretType: "Generic" }] } }], /Mount it in spec\.executor\.secrets too/],
  ["a volume from properties", FILE, [NO_FILES, { sparkConf: { "spark.kubernetes.driver.volumes.emptyDir.a.mount.path": "/etc/rates" } }], /at \/etc\/rates\. Mount it with the same properties for executor/],
  ["a mount that both have", FILE, [mounted("/etc/rates", EMPTY, "executor")], /^Read the driver's log/],
  ["a mount of a like name", FILE, [NO_FILES, mounted("/etc/rate", EMPTY)], /^Each pod has its own files\. To read that one, list it in spec\.deps\.files/],
  ["a local module on the driver's mount", MODULE_IN_A_TASK, [mounted("/code", EMPTY), { deps: { pyFiles: ["local:///code/prices.py"] } }], /^Only the driver has a volume at \/code/],
  ["the driver's class path", CLASS_IN_A_TASK, [{ driver: { classPath: "/tools/*" } }], /spec\.driver\.classPath\. Set spark\.executor\.extraClassPath/],

  ["a volume over site-packages", MODULE, [mounted("/usr/local/lib/python3.10/dist-packages", EMPTY)], /^The volume at \S+dist-packages hides .* If that does not help, install the module/],
  ["a volume over added jars", "jdbc-driver-class_4.3.0", [mounted("/opt/spark/jars", EMPTY)], /^The volume at \/opt\/spark\/jars hides .* add com\.mysql/],
  ["a volume that is mounted already", "directory-of-another-user_4.3.0", [mounted("/srv", EMPTY)], /^The volume at \/srv is closed to the pod's user/],
  ["a volume elsewhere", MODULE, [mounted("/code", EMPTY)], /^Install the module into spec\.image/],
  ["PYTHONPATH over one's own image", MODULE, [OWN_IMAGE, withVariable("PYTHONPATH", "/code")], /^PYTHONPATH in spec\.driver\.env replaces the image's/],
  ["PYTHONPATH over an official image", MODULE, [withVariable("PYTHONPATH", "/code")], /^Install the module into spec\.image/],
  ["LD_LIBRARY_PATH", "native-library_4.3.0", [OWN_IMAGE, withVariable("LD_LIBRARY_PATH", "/a")], /^LD_LIBRARY_PATH in spec\.driver\.env replaces/],
  ["a PATH without the image's Python", "image-without-python_4.3.0", [withVariable("PATH", "/usr/bin")], /^PATH in spec\.driver\.env replaces .* If that does not help, set spec\.image/],
  ["another Python", MODULE, [{ sparkConf: { "spark.pyspark.python": "./env/bin/python" } }], /^The job runs on the Python that spec\.sparkConf\["spark\.pyspark\.python"\] names/],
  ["an environment that nothing uses", MODULE, [{ deps: { archives: ["https://files.test/a.tar.gz#venv"] } }], /Set spark\.pyspark\.python to \.\/venv\/bin\/python/],
  ["a zip that is listed already", MODULE, [{ deps: { pyFiles: ["https://files.test/requests.zip?key=a"] } }], /^requests\.zip is in spec\.deps\.pyFiles, and Python looks only at its top/],
  ["a module among the plain files", MODULE, [{ deps: { files: ["https://files.test/requests.py"] } }], /Move it to spec\.deps\.pyFiles/],

  ["a URL without a login", "login-in-a-url_4.3.0", [{ mainApplicationFile: "http://files.test/main.py" }], /^Check the address/],
  ["an undefined variable in an argument", ARGUMENT, [NO_VARIABLE], /Write \$\(DATA\), and set DATA in spec\.driver\.env/],
  ["a variable in a property", ARGUMENT, [{ arguments: [], sparkConf: { "spark.job.input": "${DATA}/hosts" } }], /^\$\{DATA\} in spec\.sparkConf\["spark\.job\.input"\] stays as it is/],
  ["a variable for a key", REFUSED_KEY, [{ sparkConfFrom: [], hadoopConf: { "fs.s3a.secret.key": "${S3_KEY}" } }], /Hadoop reads a variable as \$\{env\.S3_KEY\}/],
  ["a key that looks like a variable", REFUSED_KEY, [{ sparkConfFrom: [], hadoopConf: { "fs.s3a.secret.key": "$ECRET" } }], /^Check spark\.hadoop/],
  ["a key without Hadoop's prefix", "s3-no-keys_4.3.0", [{ sparkConf: { "fs.s3a.access.key": "a" } }], /Write spark\.hadoop\.fs\.s3a\.access\.key/],
  ["a key with the prefix twice", "s3-no-keys_4.3.0", [{ hadoopConf: { "spark.hadoop.fs.s3a.access.key": "a" } }], /in front again/],
];

test.for(CASES)("%s", async ([, name, changes, expected]) => {
  const remedy = await remedyFor(name, changes.reduce(merge, {}));
  expect(remedy).toMatch(expected);
  expect(foreignFieldsIn(remedy)).toEqual([]);
});

test.for([
  ["submit", "or list it in --py-files"],
  ["ScheduledSparkApplication", "or list it in spec.template.deps.pyFiles"],
  ["SparkConnect", 'or list it in spec.sparkConf["spark.submit.pyFiles"]'],
])("the operator writes the remedy into status in the words of %s", async ([author, words]) => {
  const { labels, annotations } = AUTHORS[author];
  expect(await remedyFor(MODULE, {}, { labels, annotations })).toContain(words);
});
