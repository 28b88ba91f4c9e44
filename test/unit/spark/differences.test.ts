// A manifest computes what it did under kubeflow/spark-operator, or a warning says where it does not.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { submit } from "../../support/submit.ts";

const K = "spark.kubernetes";
const DAY = { name: "DAY", value: "Monday" };

/** As the kubelet does it. */
const expand = (text, variables) =>
  text.replace(/\$\$|\$\(([^)]*)\)/g, (match, name) => (match === "$$" ? "$" : (variables.get(name) ?? match)));
const variablesOf = ({ env }) => new Map(env.map(({ name, value }) => [name, value]));
function received(argument, changes, variables?) {
  const { driver } = submit({ arguments: [argument], ...changes });
  return expand(driver.args.at(-1), variables ?? variablesOf(driver));
}

const KINDS = {
  "a job": {},
  "a local job": { master: "local" },
  "a session": { mainApplicationFile: "spark-sql", mainClass: undefined, mode: "client" },
  "a driver under another manager": { master: "spark://m:7077", mainApplicationFile: "https://h.test/a.jar" },
};

describe("$(NAME) in arguments", () => {
  test.for([
    ["env", { driver: { env: [DAY] } }],
    ["envVars", { driver: { envVars: { DAY: "Monday" } } }],
    ["envSecretKeyRefs", { driver: { envSecretKeyRefs: { DAY: { name: "a", key: "b" } } } }],
    ["envFrom", { driver: { envFrom: [{ configMapRef: { name: "a" } }] } }],
    ["envFrom with its prefix", { driver: { envFrom: [{ prefix: "D", secretRef: { name: "a" } }] } }],
    ["the template", { driver: { template: { spec: { containers: [{ env: [DAY] }] } } } }],
    ["a property", { sparkConf: { [`${K}.driverEnv.DAY`]: "Monday" } }],
    ["a secret property", { sparkConf: { [`${K}.driver.secretKeyRef.DAY`]: "a:b" } }],
  ])("is expanded when %s gives the variable", ([, changes]) => {
    expect(received("--day=$(DAY),$$(DAY)", changes, new Map([["DAY", "Monday"]]))).toBe("--day=Monday,$(DAY)");
    expect(submit({ arguments: ["$(DAY)", "$$(DAY)"], ...changes }).warnings).toEqual([]);
  });

  test.for([
    [{}],
    [{ executor: { env: [DAY] } }],
    [{ driver: { envFrom: [{ prefix: "APP_", configMapRef: { name: "a" } }] } }],
  ])("stays text, with a warning, under %j", ([changes]) => {
    expect(received("$(DAY)", changes)).toBe("$(DAY)");
    expect(submit({ arguments: ["a", "$(DAY)"], ...changes }).warnings).toEqual([
      expect.stringContaining('spec.arguments[1]: keeps "$(DAY)" as text: the driver has no such variable'),
    ]);
  });

  describe.for(Object.entries(KINDS))("of %s", ([, kind]) => {
    test("is expanded for a variable that Spark gives, and $$ is one $", () => {
      const { pod, driver, warnings } = submit({ ...kind, arguments: ["out/$(SPARK_APPLICATION_ID) $$5 $$(A)"] });
      expect([expand(driver.args.at(-1), variablesOf(driver)), warnings]).toEqual([
        `out/${pod.metadata.labels["spark-app-selector"]} $5 $(A)`,
        [],
      ]);
    });

    test("reaches Kubernetes as it was written", () => {
      const pieces = fc.array(fc.constantFrom("$", "$$", "(", ")", "$(", "a", "$(a)", " "), { maxLength: 8 });
      const isUnchanged = (parts) => {
        expect(submit({ ...kind, arguments: [parts.join("")] }).driver.args.at(-1)).toBe(parts.join(""));
      };
      fc.assert(fc.property(pieces, isUnchanged), { seed: 1, numRuns: 50 });
    });
  });

  const fromSecret = { name: "DAY", valueFrom: { secretKeyRef: { name: "a", key: "b" } } };
  test.for([
    [{ env: [fromSecret] }],
    [{ envSecretKeyRefs: { DAY: { name: "a", key: "b" } } }],
    [{ envFrom: [{ secretRef: { name: "a" } }] }],
    [
      {
        env: [
          { ...fromSecret, name: "A" },
          { name: "DAY", value: "x$(A)" },
        ],
      },
    ],
  ])("is refused under another manager, which would show the Secret of %j", ([driver]) => {
    const remote = KINDS["a driver under another manager"];
    expect(() => submit({ ...remote, driver, arguments: ["$(DAY)"] })).toThrow(/arguments\[0\]: .*from a Secret/);
    expect(submit({ ...remote, driver, arguments: ["$$(DAY)", "$(SPARK_APPLICATION_ID)"] }).warnings).toEqual([]);
  });

  test("is expanded in the main file too, and not in the class", () => {
    const { driver } = submit({ mainApplicationFile: "s3a://jobs/$(DAY).jar", mainClass: "a.B$$C" });
    expect(driver.args.slice(-2).map((word) => expand(word, new Map([["DAY", "1"]])))).toEqual([
      "a.B$$C",
      "s3a://jobs/1.jar",
    ]);
  });
});

test("service links are on for a manifest that refers to one", () => {
  const { pod, template, driver, warnings } = submit({ arguments: ["$(DB_SERVICE_HOST)"] });
  expect([pod.spec.enableServiceLinks, template.spec.enableServiceLinks, driver.args.at(-1), warnings]).toEqual([
    true,
    true,
    "$(DB_SERVICE_HOST)",
    [],
  ]);
  expect(
    submit({ driver: { env: [{ name: "A", value: "$(DB_PORT_5432_TCP_ADDR)" }] } }).pod.spec.enableServiceLinks,
  ).toBe(true);
  expect(submit({ arguments: ["$(KUBERNETES_SERVICE_HOST)"] }).pod.spec.enableServiceLinks).toBe(false);
});

describe("an executor's env", () => {
  test("can extend a variable that a property gives", () => {
    const own = { name: "PATHS", value: "/b:$(PATHS)" };
    const { executor, conf } = submit({ sparkConf: { "spark.executorEnv.PATHS": "/a" }, executor: { env: [own] } });
    expect([executor.env, conf["spark.executorEnv.PATHS"]]).toEqual([[{ name: "PATHS", value: "/a" }, own], undefined]);
  });

  test("can refer to Spark's ids and to the variables of properties", () => {
    const own = { name: "TAG", value: "$(SPARK_EXECUTOR_ID)/$(ZONE)/$(WORD)/$$(SPARK_APPLICATION_ID)" };
    const { executor, warnings } = submit({
      executor: { env: [own], envVars: { ZONE: "a", OTHER: "b" }, envSecretKeyRefs: { WORD: { name: "s", key: "k" } } },
    });
    expect([executor.env, warnings]).toEqual([
      [
        { name: "SPARK_EXECUTOR_ID", valueFrom: { fieldRef: { fieldPath: "metadata.labels['spark-exec-id']" } } },
        { name: "ZONE", value: "a" },
        { name: "WORD", valueFrom: { secretKeyRef: { name: "s", key: "k" } } },
        own,
      ],
      [],
    ]);
  });

  test("can refer to its size and its driver", () => {
    const value = "$(SPARK_EXECUTOR_CORES) $(SPARK_EXECUTOR_MEMORY) $(SPARK_DRIVER_URL)";
    const { executor, conf, warnings } = submit({ executor: { cores: 3, memory: "2g", env: [{ name: "A", value }] } });
    expect([expand(value, variablesOf({ env: executor.env.slice(0, -1) })), warnings]).toEqual([
      `3 2048m spark://CoarseGrainedScheduler@${conf["spark.driver.host"]}:7078`,
      [],
    ]);
  });

  test.for([
    [
      { name: "SPARK_LOCAL_DIRS", value: "/a" },
      "env[1]: has no effect: Spark sets SPARK_LOCAL_DIRS after it; name the volume",
    ],
    [{ name: "SPARK_USER", valueFrom: { fieldRef: { fieldPath: "metadata.name" } } }, "env[1]: has no effect"],
    [{ name: "SPARK_EXECUTOR_MEMORY", value: "9g" }, "env[1]: has no effect"],
    [{ name: "SCRATCH", value: "$(SPARK_LOCAL_DIRS)" }, "env[1]: keeps $(SPARK_LOCAL_DIRS) as text"],
  ])("%j draws a warning", ([variable, message]) =>
    expect(submit({ executor: { env: [DAY, variable] } }).warnings).toEqual([expect.stringContaining(message)]),
  );
});

describe.for(["driver", "executor"])("a mount of the %s", (role) => {
  const mount = { name: "data", mountPath: "/data" };
  const atData = (container) => (container.volumeMounts ?? []).filter(({ mountPath }) => mountPath === "/data");

  test("is left out, with a warning, if there is no such volume", () => {
    const built = submit({ [role]: { volumeMounts: [mount] } });
    expect([atData(built[role]), built.warnings]).toEqual([
      [],
      [expect.stringContaining(`spec.${role}.volumeMounts[0]: is left out: "data" is in neither`)],
    ]);
  });

  test("is made once if configMaps gives it too", () => {
    const given = { name: "c-vol", mountPath: "/data" };
    const built = submit({ [role]: { configMaps: [{ name: "c", path: "/data" }], volumeMounts: [given] } });
    expect([atData(built[role]), built.warnings]).toEqual([[{ ...given, readOnly: true }], []]);
  });

  test("is made once if properties or the template give it too", () => {
    const sparkConf = { [`${K}.${role}.volumes.emptyDir.data.mount.path`]: "/data" };
    const template = { spec: { volumes: [{ name: "data", emptyDir: {} }], containers: [{ volumeMounts: [mount] }] } };
    const [byConf, byTemplate] = [
      submit({ sparkConf, [role]: { volumeMounts: [mount] } }),
      submit({ [role]: { template, volumeMounts: [mount] } }),
    ];
    // The driver adds an executor's from the properties.
    expect([atData(byConf[role]), byConf.warnings]).toEqual([role === "driver" ? [mount] : [], []]);
    expect([atData(byTemplate[role]), byTemplate.warnings]).toEqual([[mount], []]);
  });
});

const DEFAULTS = { "spark-defaults.conf of ConfigMap conf": "spark.sql.ansi.enabled false" };
const UPLOADS = { [`${K}.file.upload.path`]: "s3a://bucket/uploads" };
const pulling = (imagePullPolicy) => ({ template: { spec: { containers: [{ imagePullPolicy }] } } });

test.for([
  [
    "a file that the operator's disk would supply",
    { sparkConf: UPLOADS, deps: { files: ["/shared/a.csv"] } },
    { sparkConf: UPLOADS, deps: { files: ["local:///shared/a.csv"] } },
    '"file:///shared/a.csv" is read in the driver\'s container',
  ],
  [
    "a variable that hides a ConfigMap",
    { hadoopConfigMap: "h", executor: { env: [{ name: "HADOOP_CONF_DIR", value: "/mine" }] } },
    { hadoopConfigMap: "h", executor: { env: [{ name: "HADOOP_CONF_DIR", value: "/etc/hadoop/conf" }] } },
    "spec.executor.env[0]: hides spec.hadoopConfigMap",
  ],
  [
    "the submitter's name",
    { driver: { env: [{ name: "A", value: "/user/$(SPARK_USER)" }] } },
    {
      driver: {
        env: [
          { name: "SPARK_USER", value: "etl" },
          { name: "A", value: "/user/$(SPARK_USER)" },
        ],
      },
    },
    "spec.driver.env[0]: keeps $(SPARK_USER) as text",
  ],
  [
    "spark-defaults.conf",
    { sparkConfigMap: "conf" },
    { sparkConfigMap: "conf", propertiesFile: { configMap: "conf", key: "spark-defaults.conf" } },
    "spec.sparkConfigMap: its spark-defaults.conf is applied",
  ],
  [
    "a template's pull policy",
    { executor: pulling("Always") },
    { executor: pulling("Always"), imagePullPolicy: "Always" },
    "which Spark replaces with IfNotPresent; use spec.imagePullPolicy",
  ],
])("%s draws a warning, which following its advice ends", ([, touched, mended, message]) => {
  expect(submit(touched, { files: DEFAULTS }).warnings).toEqual([expect.stringContaining(message)]);
  expect(submit(mended, { files: DEFAULTS }).warnings).toEqual([]);
});
