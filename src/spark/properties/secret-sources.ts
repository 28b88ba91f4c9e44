// Which properties stay hidden if they come from a Secret, by spec.sparkConfFrom.
import type { Master } from "../model/master.ts";

export const AUTH_SECRET_KEY = "spark.authenticate.secret";

// Spark copies these into executors' pods, onto command lines or into its log; or they shape the pods themselves.
const WOULD_LEAK =
  /^spark\.(kubernetes|driver|executor|executorEnv|submit|app|master|jars|files|archives|auth\w*|rpc|network|redaction|ssl\.rpc|ssl(?!.*Password))(\.|$)/;
// No property of Spark's has such a name, so it is the program's own.
const PROGRAMS_OWN =
  /^spark\.(app\.(?!(name|id|\w+Time)$|attempt\.|initial\.)|(driver|executor)\.(.*(pass|pwd|secret|token|credential|jdbc|key$)|db\.))/i;

export function mayComeFromSecret(name: string, { kind }: Master): boolean {
  // Where executors are not pods, Spark hands these over in variables that no pod's spec has.
  if (name.startsWith("spark.executorEnv.") || /^spark\.ssl\.rpc\.\w+Password$/.test(name))
    return kind !== "kubernetes";
  // Under the other masters Spark makes its own.
  if (name === AUTH_SECRET_KEY) return kind === "standalone" || kind === "mesos";
  return !WOULD_LEAK.test(name) || PROGRAMS_OWN.test(name);
}

/** For a driver that a manager's worker starts, with its properties as arguments. A standalone one takes these out. */
export function staysOffCommandLine(name: string, { kind }: Master): boolean {
  return kind === "standalone" && name === AUTH_SECRET_KEY;
}
