import type { Spec } from "./spec-schema.ts";

/** A rule across fields, twice: in CEL for `kubectl apply`, and in TypeScript for `render`, `submit` and what is stored already. */
interface SpecRule {
  /** From the spec, with a leading dot. */
  path: string;
  message: string;
  forCommandLine?: string;
  cel: string;
  holds(spec: Spec): boolean;
}

const POLICY_TYPE = "has(self.restartPolicy) && has(self.restartPolicy.type)";
const SUPERVISED = "has(self.supervise) && self.supervise";

export const SPEC_RULES: SpecRule[] = [
  {
    path: ".supervise",
    message: "restarts failures without limit, which contradicts restartPolicy.type Never and any count of retries",
    cel: `!(${SUPERVISED} && has(self.restartPolicy) && (has(self.restartPolicy.onFailureRetries) || ${POLICY_TYPE} && self.restartPolicy.type == 'Never'))`,
    holds: ({ supervise, restartPolicy }) =>
      !(supervise && (restartPolicy?.type === "Never" || restartPolicy?.onFailureRetries !== undefined)),
  },
  {
    path: ".restartPolicy.onOutOfMemory",
    message: "needs a next attempt: set supervise, or restartPolicy.type to OnFailure or Always",
    cel: `!has(self.restartPolicy) || !has(self.restartPolicy.onOutOfMemory) || ${SUPERVISED} || ${POLICY_TYPE} && self.restartPolicy.type != 'Never'`,
    holds: ({ supervise, restartPolicy }) =>
      !restartPolicy?.onOutOfMemory || supervise === true || (restartPolicy.type ?? "Never") !== "Never",
  },
  {
    path: ".kerberos",
    message: "needs principal and keytabSecret together",
    forCommandLine: "needs principal and keytab together",
    cel: "!has(self.kerberos) || has(self.kerberos.principal) == has(self.kerberos.keytabSecret)",
    holds: ({ kerberos }) => (kerberos?.principal === undefined) === (kerberos?.keytabSecret === undefined),
  },
  {
    path: ".imagePullPolicy",
    message: "must be Always, IfNotPresent or Never",
    cel: "!has(self.imagePullPolicy) || self.imagePullPolicy in ['', 'Always', 'IfNotPresent', 'Never']",
    holds: ({ imagePullPolicy = "" }) => ["", "Always", "IfNotPresent", "Never"].includes(imagePullPolicy),
  },
];
