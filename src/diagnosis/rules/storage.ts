import type { Rule } from "./rule.ts";

const IO = String.raw`^(?:java\.\S+Exception|org\.apache\.hadoop\.\S+|OSError|PermissionError)`;
const NO_SPACE = new RegExp(`${IO}: .*(No space left on device|Disk quota exceeded)`);
const S3_KEYS = "spark.hadoop.fs.s3a.access.key and spark.hadoop.fs.s3a.secret.key";

/** Before the aftermath, because a FetchFailed may have one of these inside. */
export const FULL_DISKS: Rule[] = [
  {
    sign: "No space left on device, in a shuffle or a spill",
    match: NO_SPACE,
    within: /org\.apache\.spark\.(shuffle|storage|util\.collection)\./,
    reason: "DiskFull",
    says: "Spark's scratch disk is full on {where}",
    remedy:
      "Mount a larger volume, with a name that starts with spark-local-dir-, by spec.volumes and spec.{role}.volumeMounts, or spread the work over more executors.",
  },
  {
    sign: "No space left on device, elsewhere",
    match: NO_SPACE,
    reason: "DiskFull",
    says: "a disk is full on {where}",
  },
];

export const STORAGE: Rule[] = [
  {
    sign: "S3 has no credentials",
    match: /^org\.apache\.hadoop\.fs\.s3a\.auth\.(NoAuthWithAWSException|NoAwsCredentialsException)/,
    reason: "StorageDenied",
    says: "the S3 connector found no credentials",
    remedy: `Give ${S3_KEYS} by spec.sparkConfFrom, or set fs.s3a.aws.credentials.provider in spec.hadoopConf to the provider of the pod's own identity.`,
  },
  {
    sign: "S3 answers 403",
    match: /^\S+S3Exception: .*Status Code: 403/,
    reason: "StorageDenied",
    says: "S3 refused the job's credentials, with status 403",
    remedy: `Check ${S3_KEYS}, as given by spec.sparkConfFrom, or the role of the pod's service account, and the bucket's policy.`,
  },
  {
    sign: "HDFS: Permission denied",
    match: /^org\.apache\.hadoop\.\S+: Permission denied: user=/,
    reason: "StorageDenied",
    says: "HDFS denied the job's user that access",
    remedy:
      "Give the job's user that access in HDFS, or run as another user with spec.proxyUser or spec.kerberos.principal. Without Kerberos, set HADOOP_USER_NAME in spec.driver.env and spec.executor.env.",
  },
  {
    sign: "A database refuses the login",
    match:
      /^\S+Exception: (FATAL: password authentication failed|Access denied for user|Login failed for user|ORA-01017)/,
    reason: "StorageDenied",
    says: "a database refused the user or the password",
    remedy: "Correct the JDBC options user and password, or the Secret that they come from.",
  },
  {
    sign: "The image's working directory is not writable",
    match: /^java\.nio\.file\.AccessDeniedException: (\/opt\/spark\/work-dir|\.)\//,
    reason: "StorageDenied",
    says: "the pod's user may not write the image's working directory",
    remedy:
      "For an image built on the official one, add supplementalGroups: [185] to spec.driver.podSecurityContext and spec.executor.podSecurityContext.",
  },
  {
    sign: "Spark cannot make its scratch directory",
    match: /^java\.io\.IOException: Failed to create (a temp directory|local dir)/,
    reason: "StorageDenied",
    says: "Spark's scratch volume is not writable on {where}",
    remedy:
      "Set spec.{role}.podSecurityContext.fsGroup, and mount that volume without readOnly. A hostPath ignores fsGroup, so its directory must be open to the pod's user.",
  },
  {
    sign: "Read-only file system",
    match: new RegExp(`${IO}: .*Read-only file system`),
    reason: "StorageDenied",
    says: "that path is read-only on {where}",
    remedy: "Write to a volume in spec.{role}.volumeMounts that is not readOnly, and not a ConfigMap or a Secret.",
  },
  {
    sign: "A local path is denied",
    match:
      /^(PermissionError: \[Errno 13\]|java\.io\.FileNotFoundException: .*\(Permission denied\)|java\.nio\.file\.AccessDeniedException: \/|java\.io\.IOException: Mkdirs failed to create file:)/,
    reason: "StorageDenied",
    says: "the user on {where} may not use that path",
    remedy:
      "Mount a volume at the denied path with spec.{role}.volumeMounts, and set spec.{role}.podSecurityContext.fsGroup so that the pod may write to the volume.",
  },
];
