// Hadoop limits a login to an S3 bucket or an Azure account, never to a directory. So where a job has data beside the
// event log, only one login can hold there, and it is the job's.
import { K8S } from "../conf/conf.ts";
import type { Job } from "../model/job.ts";

const LOGIN =
  /^spark\.hadoop\.fs\.(s3a\.(.+\.)?((access|secret)\.key|session\.token|credentials?\.provider|assumed\.role)|azure\.(account\.(key|auth|oauth)|sas\.))/;
/** The chart's name for a key of history.secret in a driver. */
const FROM_THE_SECRET = "EVENT_LOG_SECRET_";
const AWS_KEY = "AWS_ACCESS_KEY_ID";

/** Of one of the operator's properties for the event log. */
export function isPartOfLogin(key: string, value: string): boolean {
  return LOGIN.test(key) || key.includes(FROM_THE_SECRET) || value.includes(FROM_THE_SECRET);
}

function hasKeyInEnvironment({ conf, spec: { driver } }: Job): boolean {
  const byProperty = ["driverEnv", "driver.secretKeyRef"].some((way) => conf.has(`${K8S}.${way}.${AWS_KEY}`));
  return byProperty || JSON.stringify(driver).includes(`"${AWS_KEY}"`);
}

/** Whether the job has a login for the bucket or account of `dir`, or shows that it keeps data there. */
export function needsOwnLogin(job: Job, dir: string): boolean {
  const [, family, host] = /^(s3a|abfs|wasb)s?:\/\/(?:[^/@]*@)?([^/]+)/.exec(dir) ?? [];
  if (host === undefined) return false;
  const { conf, spec, mainFile } = job;
  const names = [...conf.settings().map(([key]) => key), ...(spec.sparkConfFrom ?? []).map(({ name }) => name)];
  const logins = names.filter((key) => LOGIN.test(key) && key.includes(".s3a.") === (family === "s3a"));
  const forOne = (key: string): boolean => /\.s3a\.bucket\.|\.(dfs|blob)\./.test(key);
  if (logins.some((key) => forOne(key) && (key.includes(`.bucket.${host}.`) || key.endsWith(`.${host}`)))) return true;

  const namesData = (text: string): boolean =>
    [...text.matchAll(/\b(?:s3a|abfss?|wasbs?):\/\/(?:[^/@\s]*@)?([\w.-]+)[^\s,]*/g)].some(
      ([url, other]) => other === host && !`${url}/`.startsWith(`${dir.replace(/\/+$/, "")}/`),
    );
  // A cloud identity does not show in a manifest. A default property may name a bucket that the job never opens.
  if (job.arguments.some(namesData)) return true;
  const hasLogin = logins.some((key) => !forOne(key)) || (family === "s3a" && hasKeyInEnvironment(job));
  return hasLogin && [mainFile, ...conf.settings().map(([, { value }]) => value)].some(namesData);
}
