// Parts that were built for other versions of each other.
import { OLD_S3_CONNECTOR, S3_CONNECTOR } from "../../../dev/cluster/maven.ts";
import { NEWER_PYTHON, OLDER_PYTHON } from "../../../dev/cluster/tools.ts";
import { s3Settings } from "../../support/object-store.ts";
import { merge } from "../../support/specs.ts";
import { BOTH, NOTHING, OLD, onJava17, withJars } from "../parts.ts";

const COUNT = `println(spark.sparkContext.parallelize(Seq("a", "b")).count())`;
const READ = `spark.read.text("s3a://jobs/input.txt").show()`;
const withConnector = (artifact, pattern?) => ({
  ...withJars(artifact, pattern),
  hadoopConf: s3Settings("http://127.0.0.1:9"),
});

const TWO_SPARKS = {
  java: `sc.parallelize(List.of(1), 1).count();`,
  executors: 1,
  spec: { executor: { image: "apache/spark:3.5.10" }, sparkConf: { "spark.executor.maxNumFailures": "1" } },
  reason: "ExecutorsFailing",
};

export default {
  "scala-2.12-on-spark-4": {
    scala: COUNT,
    builtFor: "3.5.10",
    reason: "VersionMismatch",
    message: /built for Scala 2\.1.*SparkContext\.parallelize/,
    remedy: /Scala 2\.13/,
  },
  "scala-2.13-on-spark-3": {
    scala: COUNT,
    builtFor: "4.3.0",
    on: OLD,
    reason: "VersionMismatch",
    message: /built for Scala 2\.1.*SparkContext\.parallelize/,
    remedy: /Scala 2\.12/,
  },
  "newer-java": {
    java: NOTHING,
    classFileVersion: 65,
    spec: onJava17(),
    on: BOTH,
    reason: "VersionMismatch",
    message: /Java 21.*Java 17/,
    remedy: /--release 17.*spec\.image/,
    withheld: /Java 21.*Java 17/,
  },
  "built-for-a-newer-spark": {
    java: `spark.range(1).transpose().show();`,
    builtFor: "4.3.0",
    on: OLD,
    reason: "VersionMismatch",
    message: /org\.apache\.spark\.sql\.Dataset\.transpose/,
    remedy: /Spark 3\.5\.10/,
    withheld: /org\.apache\.spark\.sql\.Dataset\.transpose/,
  },
  "built-for-an-older-spark": {
    java: `System.out.println(new org.apache.spark.sql.execution.streaming.LongOffset(1));`,
    builtFor: "3.5.10",
    reason: "VersionMismatch",
    message: /org\.apache\.spark\.sql\.execution\.streaming\.LongOffset/,
    remedy: /Spark 4\.3\.0/,
  },
  "library-that-spark-also-has": {
    java: `com.google.common.base.Preconditions.checkArgument(true, "%s", 1);`,
    builtFor: "4.3.0",
    on: OLD,
    reason: "VersionMismatch",
    message: /com\.google\.common\.base\.Preconditions\.checkArgument/,
    remedy: /userClassPathFirst/,
  },
  "two-pythons": {
    python: `spark.sparkContext.parallelize([1], 1).map(str).collect()`,
    spec: {
      volumes: Object.entries({ newer: NEWER_PYTHON, older: OLDER_PYTHON }).map(([name, { directory }]) => ({
        name,
        hostPath: { path: directory },
      })),
      driver: { volumeMounts: [{ name: "newer", mountPath: "/newer" }] },
      executor: { volumeMounts: [{ name: "older", mountPath: "/older" }] },
      sparkConf: {
        "spark.pyspark.driver.python": "/newer/env/bin/python3",
        "spark.pyspark.python": "/older/env/bin/python3",
      },
    },
    executors: 1,
    on: BOTH,
    reason: "VersionMismatch",
    message: /3\.12.*3\.11/,
    remedy: /spark\.pyspark\.python/,
    withheld: /3\.12.*3\.11/,
  },
  "newer-hadoop-aws": {
    python: READ,
    spec: withConnector(S3_CONNECTOR),
    on: OLD,
    reason: "VersionMismatch",
    // Java 11 cannot even load it.
    message: /no org\.apache\.hadoop\.fs\.BulkDelete|connector was compiled for Java 17, and the image has Java 11/,
    remedy: /hadoop-aws.*3\.3\.4/,
  },
  "older-hadoop-aws": {
    python: READ,
    spec: withConnector(OLD_S3_CONNECTOR),
    reason: "VersionMismatch",
    message: /NumberFormatException/,
    remedy: /hadoop-aws.*3\.5\.0/,
  },
  "hadoop-aws-without-the-sdk": {
    python: READ,
    spec: withConnector(S3_CONNECTOR, "hadoop-aws-3.5.0.jar"),
    reason: "DependencyMissing",
    message: /software\.amazon\.awssdk\./,
    remedy: /software\.amazon\.awssdk:bundle/,
  },
  "scala-2.12-app-on-spark-4": {
    java: NOTHING,
    inherits: "implements scala.Serializable",
    builtFor: "3.5.10",
    reason: "VersionMismatch",
    message: /code 101.*Scala.*scala\.Serializable/,
    remedy: /Scala 2\.13/,
  },
  "two-sparks-and-two-javas": {
    ...TWO_SPARKS,
    message: /lacks a module that Spark 4 asks for.*jdk\.incubator\.vector/,
    remedy: /spec\.executor\.image.*Java 17/,
  },
  "two-sparks": {
    ...TWO_SPARKS,
    spec: merge(TWO_SPARKS.spec, onJava17("executor")),
    message: /serialised with another version/,
    remedy: /same image/,
  },
};
