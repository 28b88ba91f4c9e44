// Each case says one job twice: as a spec, and as the spark-submit arguments that a person would write for it.

import { conf, JAR, K, prefixed, properties, PY, PYTHON, volume } from "./options.ts";

const TEMPLATE = {
  metadata: { labels: { from: "template", both: "template" }, annotations: { note: "template" } },
  spec: {
    nodeSelector: { zone: "a" },
    tolerations: [{ key: "spot", operator: "Exists" }],
    securityContext: { fsGroup: 185 },
    initContainers: [{ name: "prepare", image: "busybox" }],
    containers: [
      { name: "helper", image: "busybox" },
      {
        name: "spark-kubernetes-driver",
        env: [{ name: "FROM_TEMPLATE", value: "yes" }],
        ports: [{ name: "debug", containerPort: 5005 }],
        volumeMounts: [{ name: "spark-local-dir-x", mountPath: "/x" }],
        resources: { limits: { "ephemeral-storage": "1Gi" } },
      },
    ],
    volumes: [{ name: "spark-local-dir-x", emptyDir: {} }],
  },
};

/** `files` are written for spark-submit, and "@name" in a flag is such a file's path. `program` follows the flags. */
export const CASES: Record<string, { spec: any; flags?: string[]; program?: string[]; files?: any; since?: string }> = {
  jvm: { spec: {} },
  python: { spec: PYTHON, program: PY },
  r: {
    spec: { type: "R", mainClass: undefined, mainApplicationFile: "local:///opt/app/main.R" },
    program: ["local:///opt/app/main.R"],
  },
  "class-on-class-path": {
    spec: { mainApplicationFile: "spark-internal" },
    program: ["--class", "com.example.Main", "spark-internal"],
  },
  "jar-by-url": {
    spec: { mainApplicationFile: "https://files.example.test/main.jar" },
    program: ["--class", "com.example.Main", "https://files.example.test/main.jar"],
  },
  arguments: {
    spec: { arguments: ["--conf", "a b", "", "line\nbreak", "数据", "$(HOME)"] },
    program: [...JAR, "--conf", "a b", "", "line\nbreak", "数据", "$(HOME)"],
  },
  "awkward-properties": properties({
    "spark.test.text": 'a=b:c #!\\ "q" 数据\nnext,${x}',
    "spark.test.key with:odd#parts": "",
    "spark.app.name": "My Job: 2024!",
  }),
  memory: {
    spec: { driver: { memory: "8g" }, executor: { memory: "4g" } },
    flags: ["--driver-memory", "8g", "--executor-memory", "4g"],
  },
  "python-memory": {
    spec: { ...PYTHON, driver: { memory: "2g" }, sparkConf: { "spark.executor.pyspark.memory": "1g" } },
    flags: ["--driver-memory", "2g", ...conf({ "spark.executor.pyspark.memory": "1g" })],
    program: PY,
  },
  overhead: {
    spec: { driver: { memoryOverhead: "100m" }, executor: { memoryOverhead: "2g" } },
    flags: conf({ "spark.driver.memoryOverhead": "100m", "spark.executor.memoryOverhead": "2g" }),
  },
  "overhead-factor": {
    spec: { memoryOverheadFactor: "0.35", driver: { memory: "5000m" } },
    flags: ["--driver-memory", "5000m", ...conf({ [`${K}.memoryOverheadFactor`]: 0.35 })],
  },
  "role-overhead-factor": properties({ "spark.driver.memory": "3g", "spark.driver.memoryOverheadFactor": "0.27" }),
  "minimum-overhead": properties({
    "spark.driver.minMemoryOverhead": "700m",
    "spark.memory.offHeap.enabled": "true",
    "spark.memory.offHeap.size": "1g",
  }),
  cores: {
    spec: { driver: { cores: 3 }, executor: { cores: 4, instances: 7 } },
    flags: ["--driver-cores", "3", "--executor-cores", "4", "--num-executors", "7"],
  },
  "cpu-quantities": {
    spec: { driver: { coreRequest: "250m", coreLimit: "1.5" }, executor: { coreRequest: "0.5", coreLimit: "2" } },
    flags: conf(
      prefixed(K, {
        ".driver.request.cores": "250m",
        ".driver.limit.cores": 1.5,
        ".executor.request.cores": 0.5,
        ".executor.limit.cores": 2,
      }),
    ),
  },
  gpu: properties(
    prefixed("spark.driver.resource.gpu.", { amount: "2", vendor: "nvidia.com", discoveryScript: "/opt/gpus.sh" }),
  ),
  "jvm-options": {
    spec: {
      driver: { javaOptions: '-Da="b c" -Xss4m', classPath: "/a/*:/b", libraryPath: "/native" },
      executor: { javaOptions: "-Dd=e" },
    },
    flags: [
      ...[
        "--driver-java-options",
        '-Da="b c" -Xss4m',
        "--driver-class-path",
        "/a/*:/b",
        "--driver-library-path",
        "/native",
      ],
      ...conf({ "spark.executor.extraJavaOptions": "-Dd=e" }),
    ],
  },
  dependencies: {
    spec: {
      deps: {
        jars: ["local:///a.jar", "https://files.example.test/b.jar"],
        files: ["ftp://files.example.test/c.txt"],
        archives: ["local:///d.zip#d"],
      },
    },
    flags: [
      "--jars",
      "local:///a.jar,https://files.example.test/b.jar",
      "--files",
      "ftp://files.example.test/c.txt",
      "--archives",
      "local:///d.zip#d",
    ],
  },
  "python-dependencies": {
    spec: {
      ...PYTHON,
      deps: { pyFiles: ["local:///a.zip", "http://files.example.test/b.py"] },
      sparkConf: { "spark.pyspark.python": "./env/bin/python" },
    },
    flags: [
      "--py-files",
      "local:///a.zip,http://files.example.test/b.py",
      ...conf({ "spark.pyspark.python": "./env/bin/python" }),
    ],
    program: PY,
  },
  packages: {
    spec: {
      deps: {
        packages: ["test.firesteel:package:1.0"],
        excludePackages: ["test.firesteel:excluded"],
        repositories: ["@repository"],
      },
    },
    flags: [
      "--packages",
      "test.firesteel:package:1.0",
      "--exclude-packages",
      "test.firesteel:excluded",
      "--repositories",
      "@repository",
    ],
  },
  "fields-over-properties": {
    spec: {
      deps: { jars: ["local:///field.jar"] },
      driver: { cores: 2 },
      sparkConf: { "spark.jars": "local:///conf.jar", "spark.driver.cores": "5" },
    },
    flags: [
      "--jars",
      "local:///field.jar",
      "--driver-cores",
      "2",
      ...conf({ "spark.jars": "local:///conf.jar", "spark.driver.cores": 5 }),
    ],
  },
  "properties-file": {
    spec: { propertiesFile: { configMap: "job", key: "job.conf" }, sparkConf: { "spark.test.both": "conf" } },
    flags: ["--properties-file", "@job.conf", ...conf({ "spark.test.both": "conf" })],
    files: {
      "job.conf":
        "# comment\n! another\nspark.test.both file\nspark.driver.memory = 2g  \nspark.test.long: one \\\n    two\\u00e9\\t#x\nspark.test.empty\nnot.spark 1\n",
    },
  },
  images: {
    spec: {
      imagePullPolicy: "Always",
      imagePullSecrets: ["one", "two"],
      driver: { image: "company/driver:1" },
      executor: { image: "company/executor:1" },
    },
    flags: conf(
      prefixed(K, {
        ".container.image.pullPolicy": "Always",
        ".container.image.pullSecrets": "one,two",
        ".driver.container.image": "company/driver:1",
        ".executor.container.image": "company/executor:1",
      }),
    ),
  },
  metadata: {
    spec: {
      driver: { labels: { team: "data" }, annotations: { "example.test/id": "id {{APP_ID}}" } },
      executor: { labels: { tier: "b" } },
    },
    flags: conf(
      prefixed(K, {
        ".driver.label.team": "data",
        ".driver.annotation.example.test/id": "id {{APP_ID}}",
        ".executor.label.tier": "b",
      }),
    ),
  },
  placement: {
    spec: {
      nodeSelector: { pool: "all", disk: "ssd" },
      driver: { nodeSelector: { pool: "driver" }, schedulerName: "nobody-else" },
    },
    flags: conf(
      prefixed(K, {
        ".node.selector.pool": "all",
        ".node.selector.disk": "ssd",
        ".driver.node.selector.pool": "driver",
        ".driver.scheduler.name": "nobody-else",
      }),
    ),
  },
  accounts: {
    spec: {
      proxyUser: "analyst",
      driver: { serviceAccount: "spark", podName: "chosen-name" },
      executor: { serviceAccount: "default" },
    },
    flags: [
      ...["--proxy-user", "analyst"],
      ...conf(
        prefixed(K, {
          ".authenticate.driver.serviceAccountName": "spark",
          ".authenticate.executor.serviceAccountName": "default",
          ".driver.pod.name": "chosen-name",
        }),
      ),
    ],
  },
  "environment-and-secrets": {
    spec: {
      driver: {
        envVars: { A: "1" },
        envSecretKeyRefs: { B: { name: "login", key: "word" } },
        secrets: [{ name: "gcp", path: "/gcp", secretType: "GCPServiceAccount" }],
      },
      executor: { envVars: { C: "3" } },
    },
    flags: conf({
      ...prefixed(K, {
        ".driverEnv.A": 1,
        ".driver.secretKeyRef.B": "login:word",
        ".driver.secrets.gcp": "/gcp",
        ".driverEnv.GOOGLE_APPLICATION_CREDENTIALS": "/gcp/key.json",
      }),
      "spark.executorEnv.C": 3,
    }),
  },
  ports: properties({
    "spark.driver.port": "7001",
    "spark.blockManager.port": "7002",
    "spark.ui.port": "7003",
    "spark.connect.grpc.binding.port": "7004",
  }),
  service: {
    spec: {
      driver: { serviceLabels: { a: "b" }, serviceAnnotations: { c: "d" } },
      sparkConf: { [`${K}.driver.service.ipFamilyPolicy`]: "PreferDualStack" },
    },
    flags: conf(
      prefixed(`${K}.driver.service.`, { "label.a": "b", "annotation.c": "d", ipFamilyPolicy: "PreferDualStack" }),
    ),
  },
  volumes: properties({
    ...volume("hostPath.host", { "mount.path": "/host", "mount.readOnly": "true", "options.path": "/mnt" }),
    ...volume("emptyDir.spark-local-dir-1", {
      "mount.path": "/scratch",
      "options.medium": "Memory",
      "options.sizeLimit": "1Gi",
    }),
    ...volume("nfs.share", {
      "mount.path": "/share",
      "mount.subPath": "jobs",
      "options.path": "/export",
      "options.server": "nfs.example.test",
    }),
    ...volume("persistentVolumeClaim.data", {
      "mount.path": "/data",
      "mount.readOnly": "true",
      "options.claimName": "data",
    }),
  }),
  "claim-on-demand": properties(
    volume("persistentVolumeClaim.spark-local-dir-1", {
      "mount.path": "/scratch",
      "options.claimName": "OnDemand",
      "options.storageClass": "fast",
      "options.sizeLimit": "10Gi",
    }),
  ),
  "scratch-directories": properties({ "spark.local.dir": "/one", [`${K}.local.dirs.tmpfs`]: "true" }),
  hadoop: {
    spec: { hadoopConf: { "fs.defaultFS": "file:///" }, sparkConf: { [`${K}.hadoop.configMapName`]: "hadoop" } },
    flags: conf({ "spark.hadoop.fs.defaultFS": "file:///", [`${K}.hadoop.configMapName`]: "hadoop" }),
  },
  kerberos: properties(
    prefixed(`${K}.kerberos.`, {
      "krb5.configMapName": "krb5",
      "tokenSecret.name": "tokens",
      "tokenSecret.itemKey": "hdfs",
    }),
  ),
  "dynamic-allocation": {
    spec: { dynamicAllocation: { enabled: true, minExecutors: 0, maxExecutors: 5, shuffleTrackingTimeout: 60000 } },
    flags: conf(
      prefixed("spark.dynamicAllocation.", {
        enabled: true,
        minExecutors: 0,
        maxExecutors: 5,
        "shuffleTracking.enabled": true,
        "shuffleTracking.timeout": 60000,
      }),
    ),
  },
  "old-names": properties({
    "spark.yarn.driver.memoryOverhead": "1g",
    "spark.yarn.executor.memoryOverhead": "700m",
    "spark.executor.memoryOverhead": "900m",
    "spark.unsafe.offHeap": "true",
    "spark.memory.offHeap.size": "1g",
  }),
  references: properties({
    "spark.test.queue": "${spark.test.name}",
    "spark.test.name": "nobody-else",
    "spark.test.cores": "1500m",
    [`${K}.driver.scheduler.name`]: "${spark.test.queue}",
    [`${K}.driver.limit.cores`]: "${spark.test.cores}",
    [`${K}.driver.annotation.kept`]: "${spark.test.name}",
  }),
  placeholders: {
    since: "4",
    spec: {
      driver: { image: "company/spark:{{SPARK_VERSION}}-py", labels: { id: "{{APP_ID}}{{EXECUTOR_ID}}" } },
      sparkConf: { [`${K}.driver.service.annotation.id`]: "{{APP_ID}}" },
    },
    flags: conf(
      prefixed(`${K}.driver.`, {
        "container.image": "company/spark:{{SPARK_VERSION}}-py",
        "label.id": "{{APP_ID}}{{EXECUTOR_ID}}",
        "service.annotation.id": "{{APP_ID}}",
      }),
    ),
  },
  "variables-in-arguments": {
    spec: { arguments: ["--day=$(DAY)", "$$(DAY)"], driver: { envVars: { DAY: "Monday" } } },
    flags: conf({ [`${K}.driverEnv.DAY`]: "Monday" }),
    program: [...JAR, "--day=$(DAY)", "$$(DAY)"],
  },
  "total-of-cores": properties({ "spark.cores.max": "200" }),
  "excluded-steps": properties({
    [`${K}.driver.pod.excludedFeatureSteps`]: ["NetworkPolicyFeatureStep", "KerberosConfDriverFeatureStep"]
      .map((step) => `org.apache.spark.deploy.k8s.features.${step}`)
      .join(),
  }),
  template: {
    spec: { driver: { template: TEMPLATE, labels: { both: "field" } } },
    flags: conf(
      prefixed(`${K}.driver.`, {
        podTemplateFile: "@driver.yaml",
        podTemplateContainerName: "spark-kubernetes-driver",
        "label.both": "field",
      }),
    ),
    files: { "driver.yaml": JSON.stringify({ apiVersion: "v1", kind: "Pod", ...TEMPLATE }) },
  },
};
