// A manifest computes what it did under kubeflow/spark-operator, or a warning says where it does not.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { submit } from "../../support/submit.ts";

const K = "spark.kubernetes";
const DAY = { name: "DAY", value: "Monday" };

/** As the kubelet does it. */
const expand = (text, variables) =>
  text.replace(/\$\$|\$\(([^)]*)\)/g, (match, name) => (match === "$$" ? "$" : (variables.get(name) ?? match)));
const received = (argument, changes, variables = new Map([["DAY", "Monday"]])) =>
  expand(submit({ arguments: [argument], ...changes }).driver.args.at(-1), variables);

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
    expect(received("--day=$(DAY),$$(DAY)", changes)).toBe("--day=Monday,$(DAY)");
    expect(submit({ arguments: ["$(DAY)", "$$(DAY)"], ...changes }).warnings).toEqual([]);
  });

  test.for([
    [{}],
    [{ executor: { env: [DAY] } }],
    [{ driver: { envFrom: [{ prefix: "APP_", configMapRef: { name: "a" } }] } }],
  ])("stays text, with a warning, under %j", ([changes]) => {
    expect(received("$(DAY)", changes)).toBe("$(DAY)");
    expect(submit({ arguments: ["a", "$(DAY)"], ...changes }).warnings).toEqual([
      'spec.arguments[1]: keeps "$(DAY)" as text: the manifest gives the driver no such variable',
    ]);
  });

  test("stays text for a driver under another manager, which would show the value", () => {
    const remote = { master: "spark://m:7077", mainApplicationFile: "https://h.test/a.jar", driver: { env: [DAY] } };
    expect(received("$(DAY)", remote)).toBe("$(DAY)");
  });

  test("of a variable that only Spark gives stays text until the manifest passes it on, as the warning says", () => {
    const [name, value] = ["SPARK_APPLICATION_ID", "$(SPARK_APPLICATION_ID)"];
    const before = submit({ arguments: [value] });
    expect([before.driver.args.at(-1), before.warnings]).toEqual([
      `$${value}`,
      [expect.stringContaining(`put {name: ${name}, value: ${value}} into spec.driver.env`)],
    ]);
    const after = submit({ arguments: [value], driver: { env: [{ name, value }] } });
    expect([after.driver.args.at(-1), after.warnings]).toEqual([value, []]);
  });

  test("is expanded in the main file too", () => {
    const { driver } = submit({ mainApplicationFile: "s3a://jobs/$(DAY).jar", driver: { env: [DAY] } });
    expect(driver.args.at(-1)).toBe("s3a://jobs/$(DAY).jar");
  });

  test("any other text arrives as it was written, and gets a warning if Kubernetes would have changed it", () => {
    const pieces = fc.array(fc.constantFrom("$", "$$", "(", ")", "$(", "a", "$(a)", " "), { maxLength: 8 });
    const isFaithful = (parts) => {
      const argument = parts.join("");
      expect(received(argument, { driver: { env: [DAY] } })).toBe(argument);
      if (expand(argument, new Map()) !== argument) expect(submit({ arguments: [argument] }).warnings).toHaveLength(1);
    };
    fc.assert(fc.property(pieces, isFaithful), { seed: 1, numRuns: 300 });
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

  test.for([
    [
      { name: "SPARK_LOCAL_DIRS", value: "/a" },
      "env[1]: has no effect: Spark sets SPARK_LOCAL_DIRS after it; name the volume",
    ],
    [{ name: "SPARK_USER", valueFrom: { fieldRef: { fieldPath: "metadata.name" } } }, "env[1]: has no effect"],
    [{ name: "SPARK_EXECUTOR_MEMORY", value: "9g" }, "env[1]: has no effect"],
    [{ name: "THREADS", value: "$(SPARK_EXECUTOR_CORES)" }, "env[1]: keeps $(SPARK_EXECUTOR_CORES) as text"],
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
const sidecars = [{ name: "ship" }];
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
    "a sidecar",
    { driver: { sidecars } },
    { driver: { sidecars, terminationGracePeriodSeconds: 30 } },
    "spec.driver.sidecars: a sidecar is stopped 30 s after",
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
