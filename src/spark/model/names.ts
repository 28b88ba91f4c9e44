import { createHash } from "node:crypto";
import { K8S } from "../conf/conf.ts";

export const POD_NAME_KEY = `${K8S}.driver.pod.name`;

export const DNS_SUBDOMAIN = /^(?=.{1,253}$)[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$/;
export const DNS_SUBDOMAIN_RULE = "must be made of lower-case letters, digits, dashes and dots";

const MAX_LABEL_LENGTH = 63;
// Leaves room for the id and for "-driver-svc" in a Service's 63 characters.
const MAX_STEM_LENGTH = 35;

/** Every name derives from the attempt, so that creating an object twice finds the first one. */
export interface AttemptNames {
  sparkAppId: string;
  prefix: string;
  configMap: string;
  service: string;
  networkPolicy: string;
  podGroup: string;
}

export function toLabelValue(text: string, maxLength = MAX_LABEL_LENGTH): string {
  const words = text.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  return words.slice(0, maxLength).replace(/^-|-$/g, "");
}

export function attemptNames(appName: string, submissionId: string): AttemptNames {
  const id = submissionId.replaceAll("-", "");
  // A Service's name starts with a letter.
  const stem = toLabelValue(/^[a-z]/.test(appName) ? appName : `x${appName}`, MAX_STEM_LENGTH);
  const prefix = `${stem}-${id.slice(-16)}`;
  return {
    sparkAppId: `spark-${id}`,
    prefix,
    configMap: `${prefix}-conf-map`,
    service: `${prefix}-driver-svc`,
    networkPolicy: `${prefix}-policy`,
    podGroup: `${prefix}-pg`,
  };
}

/** Never shortened: Airflow computes this name by itself. */
export function driverPodName(
  appName: string,
  spec: { driver: { podName?: string }; sparkConf?: Record<string, string> },
): string {
  return spec.driver.podName || spec.sparkConf?.[POD_NAME_KEY]?.trim() || `${appName}-driver`;
}

/** A volume's name, which unlike a ConfigMap's or a Secret's has no dots and at most 63 characters. */
export function volumeNameFor(objectName: string, suffix: string): string {
  const plain = `${objectName}-${suffix}`;
  if (plain.length <= MAX_LABEL_LENGTH && !plain.includes(".")) return plain;
  const hash = createHash("sha256").update(objectName).digest("hex").slice(0, 8);
  const stem = objectName.replaceAll(".", "-").slice(0, MAX_LABEL_LENGTH - suffix.length - 10);
  return `${stem.replace(/-+$/, "")}-${hash}-${suffix}`;
}
