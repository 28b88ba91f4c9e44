import { CLASS_ABSENT, JAVA_NAME, type Rule, withDots } from "./rule.ts";

const MISFIT = String.raw`^java\.lang\.(?:NoSuchMethodError|NoSuchFieldError|AbstractMethodError|IncompatibleClassChangeError)`;

/** A member or a class that `owner` should have. A method's return type comes before its name. */
function lacking(owner: string): RegExp {
  const name = String.raw`(?=${owner})(?<class>${JAVA_NAME})`;
  return new RegExp(String.raw`(?:${MISFIT}: (?:'\S+ |Class )?|${CLASS_ABSENT})${name}`);
}

const javaOf = (classFileVersion: string | undefined): string => String(Number(classFileVersion) - 44);
const HADOOPS_OWN =
  "Give hadoop-aws, and every other Hadoop jar in spec.deps.packages or spec.deps.jars, the image's own version: {hadoop}.";

const OTHER_SCALA = {
  reason: "VersionMismatch",
  remedy:
    "Build the job with Scala {scala}, and use the libraries whose names end in _{scala}, also in spec.deps.packages.",
  values: withDots,
} as const;

/** `Seq` means another class in each of Scala 2.12 and 2.13. */
function takingSeq(built: string, seq: string, scala: RegExp): Rule {
  return {
    sign: `A method with Scala ${built}'s \`Seq\` is not found`,
    match: new RegExp(String.raw`${MISFIT}: '\S+ (?<class>${JAVA_NAME})\(.*\b${seq}\b`),
    when: { scala },
    says: `the job or one of its libraries was built for Scala ${built}, and misses {class}`,
    ...OTHER_SCALA,
  };
}

const NEWER_JAVA = {
  match: /UnsupportedClassVersionError: .*class file version (?<built>\d\d)\.\d+\).* up to (?<runs>\d\d)/s,
  reason: "VersionMismatch",
  values: ({ built, runs }) => ({ built: javaOf(built), runs: javaOf(runs) }),
} satisfies Partial<Rule>;

export const VERSIONS: Rule[] = [
  {
    sign: "`UnsupportedClassVersionError` for a class of Hadoop's",
    within: /UnsupportedClassVersionError: org\/apache\/hadoop\/fs\//,
    says: "a Hadoop connector was compiled for Java {built}, and the image has Java {runs}",
    remedy: HADOOPS_OWN,
    ...NEWER_JAVA,
  },
  {
    sign: "`UnsupportedClassVersionError`",
    says: "a class was compiled for Java {built}, and the image has Java {runs}",
    remedy: "Compile with --release {runs}, or set {image} to an image with Java {built}.",
    ...NEWER_JAVA,
  },
  {
    sign: "Module jdk.incubator.vector not found",
    match: /^java\.lang\.module\.FindException: Module jdk\.incubator\.vector not found/,
    reason: "VersionMismatch",
    says: "its Java lacks a module that Spark 4 asks for, as Java 11 does",
    remedy: "Set {image} to an image of the driver's version of Spark, with Java 17 or later.",
  },
  {
    sign: "A class or method of Scala's is not found",
    match: lacking("scala[./]"),
    says: "the job or one of its libraries was built for another Scala, and misses {class}",
    ...OTHER_SCALA,
  },
  takingSeq("2.12", String.raw`scala\.collection\.Seq`, /2\.13/),
  takingSeq("2.13", String.raw`scala\.collection\.immutable\.Seq`, /2\.12/),
  // Only of their cores: other packages under these names are optional modules, or other people's.
  {
    sign: "A class or method of Spark's is not found",
    match: lacking(
      String.raw`org[./]apache[./]spark[./](?:[A-Z]|(?:rdd|util|scheduler|internal|sql[./](?:catalyst|execution|internal|classic|connector|errors|types))[./]|sql[./][A-Z])`,
    ),
    reason: "VersionMismatch",
    says: "the image's Spark has no {class} of the kind that the job or one of its libraries was built for",
    remedy:
      "Build the job for Spark {spark} and Scala {scala}, and choose connectors for the same versions in spec.deps.packages or spec.deps.jars, or set {image} to the Spark that the job was built for.",
    values: withDots,
  },
  {
    sign: "A class or method of Hadoop's is not found",
    match: lacking(
      String.raw`org[./]apache[./]hadoop[./](?:fs[./][A-Z]|(?:fs[./](?:impl|store|statistics|audit)|util|io|conf|security|thirdparty)[./])`,
    ),
    reason: "VersionMismatch",
    says: "the image's Hadoop has no {class} of the kind that a connector was built for",
    remedy: HADOOPS_OWN,
    values: withDots,
  },
  {
    sign: 'S3A: `NumberFormatException: For input string: "60s"`',
    match: /^java\.lang\.NumberFormatException: For input string: "\d+(ms|[smhM])"/,
    within: /org\.apache\.hadoop\.fs\.s3a\./,
    reason: "VersionMismatch",
    says: "the S3 connector cannot read a setting, as when it is older than the image's Hadoop",
    remedy: HADOOPS_OWN,
  },
  {
    sign: "`InvalidClassException`: local class incompatible",
    match: /^java\.io\.InvalidClassException: (?<class>[\w.$]{1,200}); local class incompatible/,
    reason: "VersionMismatch",
    says: "an object was serialised with another version of {class}",
    remedy:
      "Give driver and executors the same image and jars. If the object was stored, write it again with the class's current version.",
  },
  {
    sign: "`NoSuchMethodError` in another library",
    match: new RegExp(String.raw`${MISFIT}: (?:'\S+ |Class )?(?<class>${JAVA_NAME})`),
    reason: "VersionMismatch",
    says: "the version of a library that was loaded has no {class}",
    remedy:
      "If Spark has that library too, shade it in the job's jar, or set spark.driver.userClassPathFirst and spark.executor.userClassPathFirst to true. Otherwise keep one version of the library in spec.deps.packages or spec.deps.jars.",
    values: withDots,
  },
  {
    sign: "A name cannot be imported from PySpark",
    match: /^ImportError: cannot import name '(?<name>\w{1,60})' from 'pyspark\b/,
    reason: "VersionMismatch",
    says: "the image's PySpark has no {name}",
    remedy: "Check the name's spelling and its module, or set {image} to a Spark version that has the name.",
  },
  {
    sign: "Python in worker has different version",
    match:
      /^\S+Error: .{0,40}Python in worker has different version:? \(?(?<major>\d)(\.|, )(?<minor>\d+)\)? than that in driver:? (?<driver>\d\.\d+)/,
    reason: "VersionMismatch",
    says: "the driver has Python {driver}, and the executors have {major}.{minor}",
    remedy:
      "Give driver and executors the same image, or set spark.pyspark.python and spark.pyspark.driver.python to the same minor version.",
  },
];
