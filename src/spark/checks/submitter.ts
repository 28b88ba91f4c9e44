// The properties that need what only spark-submit has: a disk, a network and a JVM at submission.
import { needsClientMode, type Problem, Refusal } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import type { Job } from "../model/job.ts";

const FILES: [key: RegExp, remedy: string][] = [
  [/^spark\.kubernetes\.(driver|executor)\.podTemplateFile$/, "put the template into spec.$1.template"],
  [/^spark\.kubernetes\.kerberos\.krb5\.path$/, "use spec.kerberos.krb5ConfigMap"],
  [
    /^spark\.kubernetes\.authenticate\.driver\.(caCertFile|clientKeyFile|clientCertFile)$/,
    "mount the file and set spark.kubernetes.authenticate.driver.mounted.$1",
  ],
];

const [STEPS, EXCLUDED_STEPS] = [`${K8S}.driver.pod.featureSteps`, `${K8S}.driver.pod.excludedFeatureSteps`];
const STEP_PACKAGE = "org.apache.spark.deploy.k8s.features.";

function describeLocation(location: string): string {
  if (/^local:/i.test(location)) return "names a file in the image, which the operator cannot open";
  if (/^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(location)) return "is a URL, which Firesteel does not fetch";
  return "names a file on the submitter's disk, which the operator never reads";
}

function checkFiles({ conf }: Job): void {
  for (const [key, { origin, value }] of conf.settings()) {
    const remedy = FILES.find(([pattern]) => pattern.test(key));
    if (remedy === undefined) continue;
    const what = describeLocation(value.trim());
    const forCommandLine = key.endsWith("podTemplateFile")
      ? `${what}; copy it to this machine, and give its path`
      : undefined;
    throw new Refusal(origin, `${what}; ${key.replace(...remedy)}`, forCommandLine);
  }
}

/** Excluding a step is honoured where we can leave out what it adds. */
function addsNothing(step: string, { conf }: Job): boolean {
  const isUnused: Record<string, boolean> = {
    NetworkPolicyFeatureStep: true,
    HadoopConfDriverFeatureStep: !conf.has(`${K8S}.hadoop.configMapName`),
    KerberosConfDriverFeatureStep: conf.under(`${K8S}.kerberos.`).length === 0 && !conf.has("spark.kerberos.keytab"),
  };
  return !step.startsWith(STEP_PACKAGE) || isUnused[step.slice(STEP_PACKAGE.length)] === true;
}

function checkSteps(job: Job): Problem[] {
  const { conf } = job;
  const given = [STEPS, EXCLUDED_STEPS].filter((key) => conf.get(key));
  if (job.mode !== "cluster" || job.master.kind !== "kubernetes") {
    const message = "has no effect: Spark runs no driver steps in client mode";
    return given.map((key) => ({ path: conf.originOf(key), message }));
  }
  const why = "needs a JVM at submission, and Firesteel has none";
  if (conf.get(STEPS) === `${STEP_PACKAGE}VolcanoFeatureStep`) {
    const [inManifest, inCommand] = ["set spec.batchScheduler to volcano", "give the queue with --queue"];
    throw new Refusal(
      conf.originOf(STEPS),
      `${why}; remove it, and ${inManifest}`,
      `${why}; remove it, and ${inCommand}`,
    );
  }
  const needed = given.find((key) => key === STEPS || !conf.list(key).every((step) => addsNothing(step, job)));
  if (needed) throw needsClientMode(conf.originOf(needed), why, ", and describe the driver's pod in spec.driver");
  return [];
}

export function checkSubmitterProperties(job: Job): Problem[] {
  checkFiles(job);
  return checkSteps(job);
}
