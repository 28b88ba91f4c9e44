// Seeded sets of options that spark-submit accepts, to find the differences that no listed case thought of.
import fc from "fast-check";
import { merge } from "../support/specs.ts";
import { conf, JAR, K, prefixed, PY, PYTHON, volume } from "./options.ts";

const oneOf = fc.constantFrom;
const word = fc.stringMatching(/^[a-z][a-z0-9]{0,7}$/);
const text = fc.oneof(word, oneOf("", "a b", "a=b,c", "数据", "x\\y", '"q"', "#!:", "{{APP_ID}}", "${spark.app.name}"));
const count = fc.integer({ min: 1, max: 9 });
const flag = oneOf("true", "false", "TRUE", "False");
const size = fc.oneof(
  fc.tuple(fc.integer({ min: 500, max: 9000 }), oneOf("m", "M", "mb", "MB")).map((parts) => parts.join("")),
  fc.tuple(count, oneOf("g", "G", "gb")).map((parts) => parts.join("")),
  fc.integer({ min: 600_000, max: 3_000_000 }).map((kibibytes) => `${kibibytes}k`),
);
const overhead = fc.oneof(size, fc.integer({ min: 1, max: 4000 }).map(String));
const factor = fc.oneof(
  fc.integer({ min: 1, max: 150 }).map((percent) => String(percent / 100)),
  oneOf(".5", "1.", "2e-1"),
);
const path = word.map((name) => `/mnt/${name}`);
const urls = (ending) =>
  fc.uniqueArray(
    fc.tuple(oneOf("local:///opt/", "https://files.example.test/"), word).map(([at, name]) => at + name + ending),
    { minLength: 1, maxLength: 3 },
  );

/** Each way of saying something gives a part of a spec, and the flags that say the same. */
const asProperties = (arbitrary) => arbitrary.map((sparkConf) => ({ spec: { sparkConf }, flags: conf(sparkConf) }));
const property = (key, value) => asProperties(value.map((chosen) => ({ [key]: String(chosen) })));
const entries = (prefix, value, name = word) =>
  asProperties(fc.dictionary(name, value, { minKeys: 1, maxKeys: 3 }).map((map) => prefixed(prefix, map)));
const field = (fieldPath, value, toFlags) =>
  value.map((chosen) => ({
    spec: fieldPath.split(".").reduceRight((inner, name) => ({ [name]: inner }), chosen),
    flags: toFlags(String(chosen)),
  }));
const option = (fieldPath, name, value) => field(fieldPath, value, (chosen) => [name, chosen]);
/** As a property, as its field, or as both. The flag goes last, since some flags rank only as --conf does. */
const eitherWay = (fieldPath, name, key, value) => [property(key, value), option(fieldPath, name, value)];
const fieldOrProperty = (fieldPath, key, value) =>
  fc.oneof(
    property(key, value),
    field(fieldPath, value, (chosen) => conf({ [key]: chosen })),
  );

function volumes(isSpark4) {
  const mounted = (typeAndName, settings, more = {}) =>
    asProperties(
      fc
        .record(
          { ...settings, "mount.readOnly": flag, "mount.subPath": word, ...more },
          { requiredKeys: Object.keys(settings) },
        )
        .map((chosen) => volume(typeAndName, { ...chosen, "mount.path": `/volumes/${typeAndName}` })),
    );
  const quantity = oneOf("1Gi", "500M", "2048");
  const claim = {
    "options.claimName": oneOf("OnDemand", "own"),
    "options.storageClass": word,
    "options.sizeLimit": quantity,
  };
  return [
    mounted("hostPath.host", { "options.path": path }, isSpark4 && { "options.type": oneOf("Directory", "") }),
    mounted("emptyDir.spark-local-dir-1", {}, { "options.medium": oneOf("Memory", ""), "options.sizeLimit": quantity }),
    mounted("nfs.share", { "options.path": path, "options.server": word }, { "options.readOnly": flag }),
    mounted("persistentVolumeClaim.data", { "options.claimName": word }),
    mounted("persistentVolumeClaim.made", claim, isSpark4 && { "label.a": word, "annotation.b": text }),
  ];
}

function ofRole(role) {
  const [own, pod] = [`spark.${role}`, `${K}.${role}`];
  return [
    ...eitherWay(`${role}.memory`, `--${role}-memory`, `${own}.memory`, size),
    ...eitherWay(`${role}.cores`, `--${role}-cores`, `${own}.cores`, count),
    fieldOrProperty(`${role}.memoryOverhead`, `${own}.memoryOverhead`, overhead),
    property(`spark.yarn.${role}.memoryOverhead`, overhead),
    property(`${own}.memoryOverheadFactor`, factor),
    property(`${own}.minMemoryOverhead`, overhead),
    fieldOrProperty(`${role}.coreRequest`, `${pod}.request.cores`, oneOf("100m", "0.5", ".5", "1", "1500m")),
    fieldOrProperty(`${role}.coreLimit`, `${pod}.limit.cores`, oneOf("9", "9500m", "12.5")),
    fieldOrProperty(`${role}.javaOptions`, `${own}.extraJavaOptions`, oneOf("-Da=b", '-Da="b c" -Dd={{APP_ID}}')),
    property(`${pod}.scheduler.name`, oneOf("nobody", "nobody-else")),
    property(`${pod}.securityContext.allowPrivilegeEscalation`, oneOf("false", "False")),
    entries(`${pod}.label.`, word),
    entries(`${pod}.annotation.`, text),
    entries(`${pod}.node.selector.`, word),
    entries(`${pod}.secretKeyRef.SECRET_`, oneOf("login:word", "a.b:c.d")),
    asProperties(word.map((name) => ({ [`${pod}.secrets.${name}`]: `/secrets/${name}` }))),
    asProperties(
      oneOf("0", "1", "2").map((amount) =>
        prefixed(`${own}.resource.gpu.`, {
          amount,
          discoveryScript: "/gpus.sh",
          ...(amount > "0" && { vendor: "a.test" }),
        }),
      ),
    ),
  ];
}

function options(version) {
  const isSpark4 = version >= "4";
  const port = (first) => fc.integer({ min: first, max: first + 99 });
  return [
    ...["driver", "executor"].flatMap(ofRole),
    ...volumes(isSpark4),
    ...eitherWay("executor.instances", "--num-executors", "spark.executor.instances", count),
    ...eitherWay("deps.jars", "--jars", "spark.jars", urls(".jar")),
    ...eitherWay("deps.files", "--files", "spark.files", urls(".txt")),
    ...eitherWay("deps.archives", "--archives", "spark.archives", urls(".zip#env")),
    option("driver.classPath", "--driver-class-path", path),
    option("driver.libraryPath", "--driver-library-path", path),
    fieldOrProperty("memoryOverheadFactor", `${K}.memoryOverheadFactor`, factor),
    fieldOrProperty("imagePullPolicy", `${K}.container.image.pullPolicy`, oneOf("Always", "Never")),
    fieldOrProperty("driver.podName", `${K}.driver.pod.name`, word),
    property(`${K}.container.image.pullSecrets`, oneOf("one", "one,two", " one , two,")),
    property("spark.app.name", oneOf("ETL daily", "1st", "-a--b-", "é.ü_x", "n".repeat(70), `${"n".repeat(62)} x`)),
    property("spark.cores.max", fc.integer({ min: 10, max: 200 })),
    property("spark.driver.port", port(7100)),
    property("spark.driver.blockManager.port", port(7200)),
    property("spark.blockManager.port", port(7300)),
    property("spark.ui.port", port(7400)),
    property("spark.ui.enabled", flag),
    property("spark.connect.grpc.binding.port", port(7500)),
    property("spark.driver.host", word),
    property("spark.driver.supervise", flag),
    property("spark.local.dir", oneOf("/one", "/one/two")),
    property(`${K}.local.dirs.tmpfs`, flag),
    property(`${K}.legacy.useReadWriteOnceAccessMode`, flag),
    property(`${K}.executor.deleteOnTermination`, flag),
    property(`${K}.executor.podNamePrefix`, word),
    property(`${K}.driver.service.ipFamilyPolicy`, oneOf("SingleStack", "PreferDualStack")),
    property(`${K}.hadoop.configMapName`, word),
    property(`${K}.kerberos.krb5.configMapName`, word),
    property("spark.memory.offHeap.enabled", flag),
    property("spark.unsafe.offHeap", flag),
    property("spark.memory.offHeap.size", size),
    property("spark.executor.pyspark.memory", size),
    property("spark.pyspark.python", path),
    property("spark.pyspark.driver.python", path),
    property("spark.dynamicAllocation.enabled", oneOf("true", "false")),
    entries(`${K}.node.selector.`, word),
    entries(`${K}.driverEnv.`, text),
    entries("spark.executorEnv.", text),
    entries(`${K}.driver.service.label.`, word),
    entries(`${K}.driver.service.annotation.`, text),
    entries("spark.hadoop.test.", text),
  ];
}

const PROGRAMS = [
  { spec: {}, program: JAR },
  { spec: PYTHON, program: PY },
  {
    spec: { type: "R", mainClass: undefined, mainApplicationFile: "local:///a.R" },
    program: ["local:///a.R"],
  },
];

export function generateCases(version, seed, numRuns) {
  const job = fc
    .tuple(
      oneOf(...PROGRAMS),
      fc.array(text, { maxLength: 3 }),
      ...options(version).map((each) =>
        fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, { arbitrary: each, weight: 1 }),
      ),
    )
    .map(([{ spec, program }, args, ...chosen]) => {
      // spark-submit opens an R job's jars, and so takes none by URL.
      const parts = chosen.filter((part) => part && !(spec.type === "R" && part.flags.join().includes(".jar")));
      return {
        spec: { ...parts.map((part) => part.spec).reduce(merge, {}), ...spec, arguments: args },
        flags: parts.flatMap(({ flags }) => flags),
        program: [...program, ...args],
      };
    });
  return fc.sample(job, { seed, numRuns, unbiased: true });
}
