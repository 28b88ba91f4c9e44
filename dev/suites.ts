// What the tests need. A run of some files gets only what those need.
import type { ClusterNeeds } from "./cluster/cluster.ts";
import { EXAMPLE_CLIENT } from "./cluster/connect-client.ts";
import { exampleImage } from "./cluster/example-image.ts";
import { fastStartImage } from "./cluster/fast-start-image.ts";
import { KUEUE, THEIR_MANIFESTS } from "./cluster/go.ts";
import { builtOn, imageWithoutPython, SCRIPTED_IMAGE, sparkImage } from "./cluster/images.ts";
import { HOST_JAVA } from "./cluster/layers.ts";
import { SPARK } from "./cluster/spark-layers.ts";
import {
  DELTA_REPOSITORY,
  HADOOP_SERVERS,
  JMX_EXPORTER,
  OLD_S3_CONNECTOR,
  POSTGRES_DRIVER,
  S3_CONNECTOR,
} from "./cluster/maven.ts";
import { NODE_IMAGE, operatorImage } from "./cluster/operator-image.ts";
import { HELM } from "./cluster/programs.ts";
import { R_IMAGE } from "./cluster/r-image.ts";
import {
  AIRFLOW,
  CONNECT_CLIENT,
  FTP_SERVER,
  KUBEFLOW_SDK,
  NGINX,
  NODE_22,
  NODE_24,
  NEWER_PYTHON,
  OLDER_PYTHON,
  PROMETHEUS,
  SEAWEEDFS,
  TRAEFIK,
} from "./cluster/tools.ts";
import { RELEASED_IMAGE } from "./release.ts";

type Needs = Partial<ClusterNeeds>;

const [SPARK_4, SPARK_3, OPERATOR] = [sparkImage("4.3.0"), sparkImage("3.5.10"), operatorImage()];
const BUILT_ON_SPARK = builtOn(SPARK_4, { name: "firesteel.test/built-on-spark:1" });
const WITH_WORKDIR = builtOn(SPARK_4, {
  name: "firesteel.test/with-workdir:1",
  config: { ...SPARK_4.config, WorkingDir: "/app" },
});
const SPARKS = [HOST_JAVA, SPARK["4.3.0"], SPARK["3.5.10"]];
const BROWSER = { chromium: "chromium" };
// The test jobs are compiled against the oldest Spark.
const ON_THE_NODE: Needs = { images: [SCRIPTED_IMAGE], artifacts: [HELM, HOST_JAVA, SPARK["3.5.10"]] };

/** By directory and file, and under `*` for all of a directory. Only one with images starts the node. */
const NEEDS: Record<string, Record<string, Needs>> = {
  cluster: {
    "*": { artifacts: [HELM] },
    "argo-health": { packages: { "lua5.1": "lua5.1" } },
    "command-lines": { artifacts: SPARKS },
    conformance: { artifacts: SPARKS },
    dashboard: { packages: BROWSER },
    "fast-start": { artifacts: SPARKS },
    gangs: { artifacts: [...SPARKS, THEIR_MANIFESTS] },
    history: { packages: BROWSER },
    monitoring: { artifacts: [PROMETHEUS] },
  },
  pods: {
    "*": ON_THE_NODE,
    demo: { images: [SPARK_4, NODE_IMAGE] },
    "main-job": { images: [SPARK_4, SPARK_3, OPERATOR] },
    node: { images: [NODE_IMAGE, SPARK_4] },
    "quick-start": { images: [SPARK_4, NODE_IMAGE] },
  },
  "long/cluster": {
    "*": { artifacts: [HELM] },
    conformance: { artifacts: SPARKS },
    completion: { packages: { zsh: "zsh", fish: "fish" } },
    exposure: { artifacts: [...SPARKS, NGINX, THEIR_MANIFESTS], packages: BROWSER },
    foreseen: { artifacts: SPARKS },
    "history-server": { artifacts: SPARKS },
    kueue: { artifacts: [KUEUE, THEIR_MANIFESTS] },
    managers: { artifacts: [...SPARKS, HADOOP_SERVERS] },
    reports: { artifacts: SPARKS },
    "pod-commands": { artifacts: [...SPARKS, CONNECT_CLIENT] },
    "standalone-files": { artifacts: SPARKS },
    "standalone-protocols": { artifacts: SPARKS },
    "typed-properties": { artifacts: SPARKS },
  },
  "long/pods": {
    "*": { images: [SCRIPTED_IMAGE, SPARK_4], artifacts: [HELM, ...SPARKS] },
    advice: { images: [OPERATOR] },
    cli: { packages: BROWSER },
    "fast-start": { images: [SPARK_3, fastStartImage("4.3.0"), fastStartImage("3.5.10")] },
    foreseen: { images: [SPARK_3] },
    install: { images: [OPERATOR] },
    "kept-logs": { packages: BROWSER },
    "quick-start-from-git": { images: [NODE_IMAGE] },
    "other-namespace": { images: [SPARK_3] },
    "working-directory": { images: [SPARK_3, BUILT_ON_SPARK, WITH_WORKDIR] },
    "read-only-root": { images: [SPARK_3] },
    removal: { images: [OPERATOR, RELEASED_IMAGE] },
    sessions: { images: [SPARK_3] },
    setup: { images: [NODE_IMAGE, OPERATOR] },
    "spark-failures": { images: [SPARK_3] },
    "spark-jobs": { images: [SPARK_3] },
    unwell: { images: [SPARK_3], packages: BROWSER },
    airflow: { artifacts: [AIRFLOW] },
    "client-mode": { images: [SPARK_3] },
    connect: { artifacts: [CONNECT_CLIENT, EXAMPLE_CLIENT] },
    corpus: {
      images: [SPARK_3, imageWithoutPython("4.3.0"), BUILT_ON_SPARK],
      artifacts: [
        HADOOP_SERVERS,
        SEAWEEDFS,
        S3_CONNECTOR,
        OLD_S3_CONNECTOR,
        POSTGRES_DRIVER,
        OLDER_PYTHON,
        NEWER_PYTHON,
      ],
    },
    dashboard: { packages: BROWSER },
    "history-claim": { images: [SPARK_3, OPERATOR], packages: BROWSER },
    "history-s3": {
      images: [SPARK_3, OPERATOR],
      artifacts: [SEAWEEDFS, S3_CONNECTOR, OLD_S3_CONNECTOR],
      packages: BROWSER,
    },
    "how-to-delta-lake": { images: [sparkImage("4.0.4")], artifacts: [DELTA_REPOSITORY] },
    "how-to-nightly": { images: [OPERATOR] },
    "how-to-python": { images: [exampleImage()] },
    "how-to-s3": { artifacts: [SEAWEEDFS, S3_CONNECTOR] },
    ingress: { artifacts: [TRAEFIK, THEIR_MANIFESTS], packages: BROWSER },
    kerberos: { artifacts: [HADOOP_SERVERS] },
    "kubeflow-sdk": { images: [sparkImage("4.0.4"), NODE_IMAGE], artifacts: [KUBEFLOW_SDK] },
    "object-store": { artifacts: [SEAWEEDFS, S3_CONNECTOR] },
    package: { artifacts: [NODE_22, NODE_24] },
    "spark-servers": { images: [SPARK_3], artifacts: [JMX_EXPORTER] },
    sparkr: { images: [R_IMAGE] },
    standalone: { images: [SPARK_3] },
    stuck: { images: [SPARK_3] },
    storage: { artifacts: [HADOOP_SERVERS, FTP_SERVER] },
    upgrade: { images: [RELEASED_IMAGE, OPERATOR], artifacts: [CONNECT_CLIENT] },
    yarn: { artifacts: [HADOOP_SERVERS] },
  },
};

/** The directories under test/ that each command runs, in order. */
export const DIRECTORIES = { short: ["unit", "cluster", "pods"], long: ["long/cluster", "long/pods"] };

export function joinNeeds(all: Needs[]): ClusterNeeds {
  return {
    images: [...new Set(all.flatMap(({ images = [] }) => images))],
    artifacts: all.flatMap(({ artifacts = [] }) => artifacts),
    packages: Object.assign({}, ...all.map(({ packages }) => packages)),
  };
}

/** Undefined for a directory that needs no cluster. `files` are names without `.test.ts`. */
export function needsOf(directory: string, files: string[]): ClusterNeeds | undefined {
  const table = NEEDS[directory];
  return table && joinNeeds(["*", ...files].map((file) => table[file] ?? {}));
}
