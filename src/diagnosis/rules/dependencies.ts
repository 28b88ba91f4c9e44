import type { Placeholders } from "./placeholders.ts";
import { packageOf } from "./packages.ts";
import { CLASS_ABSENT, JAVA_NAME, type Rule, withDots } from "./rule.ts";

const NO_MODULE = /^ModuleNotFoundError: No module named '(?<module>[\w.]{1,80})'/;
const NO_CLASS = new RegExp(
  String.raw`(?:${CLASS_ABSENT}|^\S+Exception: .{0,80}Cannot find catalog plugin class for catalog '\w+': )(?<class>${JAVA_NAME})`,
);
const ADD_IT = "Add {package} to spec.deps.packages, or put that package's jars into the image.";

function ofClass(placeholders: Placeholders): Placeholders {
  const dotted = withDots(placeholders);
  return { ...dotted, package: packageOf(dotted["class"], placeholders) };
}

/** Before the rules for versions, which would take some of these classes for Spark's or Hadoop's own. */
export const CONNECTORS: Rule[] = [
  {
    sign: "The class that starts Spark is not found",
    match: /^java\.lang\.ClassNotFoundException: org\.apache\.spark\.(launcher\.Main|\S+\.KubernetesExecutorBackend)\b/,
    reason: "DependencyMissing",
    says: "Spark's own jars are not there on {where}",
    quotesNothing: true,
    remedy: "Set {image} to an image with a whole Spark, built with support for Kubernetes.",
  },
  {
    sign: "Failed to find the data source",
    match: /^\S+Exception: .{0,60}Failed to find (the )?data source: (?<source>[\w.-]{0,99}\w)/,
    reason: "DependencyMissing",
    says: "there is no connector for the format {source}",
    remedy: ADD_IT,
    values: (placeholders) => ({ package: packageOf(placeholders["source"], placeholders) ?? "that connector" }),
  },
  {
    sign: 'No FileSystem for scheme "s3"',
    match: /^\S+Exception: No FileSystem for scheme:? "?s3n?\b/,
    reason: "DependencyMissing",
    says: "there is no connector for s3:// URLs",
    remedy: "Write s3a:// instead, and add org.apache.hadoop:hadoop-aws:{hadoop} to spec.deps.packages.",
  },
  {
    sign: "No FileSystem for another scheme",
    match: /^\S+Exception: No FileSystem for scheme:? "?(?<scheme>[a-z][a-z\d]{1,9})\b/,
    reason: "DependencyMissing",
    says: "there is no connector for {scheme}:// URLs",
    remedy: ADD_IT,
    values: (placeholders) => ({ package: packageOf(`${placeholders["scheme"]}:`, placeholders) ?? "that connector" }),
  },
  {
    sign: "A class of a well-known connector, table format or JDBC driver is not found",
    match: NO_CLASS,
    when: { package: /./ },
    reason: "DependencyMissing",
    says: "the class {class} is missing",
    remedy: ADD_IT,
    values: ofClass,
  },
];

export const DEPENDENCIES: Rule[] = [
  {
    sign: "Another class is not found",
    match: NO_CLASS,
    reason: "DependencyMissing",
    says: "the class {class} is missing on {where}",
    values: withDots,
  },
  {
    sign: "cannot assign instance of `SerializedLambda`",
    match: /^java\.lang\.ClassCastException: cannot assign instance of \S+(SerializedLambda|SerializationProxy)/,
    when: { role: /executor/ },
    reason: "DependencyMissing",
    says: "the executors could not load a task's classes, as when they lack one of the driver's jars",
    remedy:
      "Give every jar but the main one in spec.deps.jars, and not by the driver's class path alone. The program must not call setJars or set spark.jars.",
  },
  {
    sign: "JDBC: No suitable driver",
    match: /^java\.sql\.SQLException: No suitable driver/,
    reason: "DependencyMissing",
    says: "no JDBC driver takes that URL",
    remedy:
      "Add the database's JDBC driver to spec.deps.packages. Name the JDBC driver's class in the option \"driver\" of spark.read or df.write.",
  },
  {
    sign: "`'JavaPackage' object is not callable`",
    match: /^TypeError: 'JavaPackage' object is not callable/,
    reason: "DependencyMissing",
    says: "Python called a JVM class that is not on the class path",
    remedy: "Add the jar that belongs to the Python library to spec.deps.packages or spec.deps.jars.",
  },
  {
    sign: "A native library is not found",
    match: /^java\.lang\.UnsatisfiedLinkError: no (?<library>[\w.+-]{1,60}) in java\.library\.path/,
    reason: "DependencyMissing",
    says: "the native library {library} is missing on {where}",
    remedy: "Install the library into {image}, and if need be add its directory to spark.{role}.extraLibraryPath.",
  },
  {
    sign: "`ModuleNotFoundError` in a task",
    match: NO_MODULE,
    when: { role: /executor/ },
    reason: "DependencyMissing",
    says: "the executors lack the Python module {module}",
    remedy: "List your own modules in spec.deps.pyFiles, which the executors get too. Install libraries into {image}.",
  },
  {
    sign: "`ModuleNotFoundError` in the driver",
    match: NO_MODULE,
    reason: "DependencyMissing",
    says: "the Python module {module} is missing",
    remedy:
      "Install the module into {image}, or list it in spec.deps.pyFiles, or bring a packed environment in spec.deps.archives.",
  },
];
