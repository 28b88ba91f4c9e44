// Timeouts, ports and authentication.
import { isFollower } from "../model/job.ts";
import { DRIVER_STOPS, NO_EXECUTOR, type Rule } from "./rule.ts";
import type { Settings } from "./settings.ts";
import { writeTime } from "./values.ts";

const TIMEOUT = "spark.network.timeout";
const HEARTBEAT = "spark.executor.heartbeatInterval";
const CHECK_INTERVAL = "spark.network.timeoutInterval";
const EXECUTOR_TIMEOUTS = ["spark.storage.blockManagerHeartbeatTimeoutMs", "spark.storage.blockManagerSlaveTimeoutMs"];
const AUTHENTICATE = "spark.authenticate";
const SECRET = `${AUTHENTICATE}.secret`;

/** After which the driver takes a silent executor for lost. */
function executorTimeout(settings: Settings): [key: string, ms: number] {
  const key = EXECUTOR_TIMEOUTS.find((each) => settings.hasAny(each));
  return key ? [key, settings.time(key, "ms", 0)] : [TIMEOUT, settings.time(TIMEOUT, "s", 120_000)];
}

function portRule(key: string, usual: number, effect: (settings: Settings) => string | false): Rule {
  return {
    id: key.replace("spark.", "").replaceAll(".", "-"),
    when: `\`${key}\` is neither 0 nor from 1024 to 65535`,
    find(settings) {
      const port = settings.number(key, 0);
      const outcome = port !== 0 && (port < 1024 || port > 65_535) && !isFollower(settings.job) && effect(settings);
      if (!outcome) return undefined;
      const what = `Spark takes only 0 or a port from 1024 to 65535, ${outcome}`;
      return { keys: [key], what, advice: [settings.set(key, usual)] };
    },
  };
}

export const NETWORK: Rule[] = [
  {
    id: "heartbeat",
    when: "`spark.executor.heartbeatInterval` is not shorter than `spark.network.timeout`",
    find(settings) {
      const [beat, timeout] = [settings.time(HEARTBEAT, "ms", 10_000), settings.time(TIMEOUT, "s", 120_000)];
      return (
        beat >= timeout && {
          keys: [HEARTBEAT, TIMEOUT],
          what: `a heartbeat every ${writeTime(beat)} is not within the network timeout of ${writeTime(timeout)}, ${DRIVER_STOPS}`,
          advice: [settings.set(TIMEOUT, writeTime(Math.max(120_000, 4000 * Math.ceil(beat / 1000))))],
        }
      );
    },
  },
  {
    id: "executor-timeout",
    when: "The executors' timeout is shorter than `spark.executor.heartbeatInterval`, or than `spark.network.timeoutInterval` (60 s by default). The timeout is `spark.storage.blockManagerHeartbeatTimeoutMs` if you set that property, and otherwise `spark.network.timeout`",
    find(settings) {
      if (settings.hasAny("spark.storage.blockManagerTimeoutIntervalMs")) return undefined;
      const [key, timeout] = executorTimeout(settings);
      const [check, beat] = [settings.time(CHECK_INTERVAL, "ms", 60_000), settings.time(HEARTBEAT, "ms", 10_000)];
      const [other, interval] = key !== TIMEOUT && beat > check ? [HEARTBEAT, beat] : [CHECK_INTERVAL, check];
      return (
        timeout < interval && {
          keys: [key, other],
          what: `a timeout of ${writeTime(timeout)} is shorter than the ${writeTime(interval)} of ${other}, ${DRIVER_STOPS}`,
          advice: [settings.set(key, `${Math.ceil(interval / 1000)}s`)],
        }
      );
    },
  },
  {
    id: "message-size",
    when: "`spark.rpc.message.maxSize` is more than 2047",
    find(settings) {
      const key = "spark.rpc.message.maxSize";
      const what = `Spark takes at most 2047, in MiB, ${DRIVER_STOPS}`;
      return settings.number(key, 128) > 2047 && { keys: [key], what, advice: [settings.set(key, 2047)] };
    },
  },
  portRule("spark.driver.port", 7078, () => DRIVER_STOPS),
  portRule("spark.driver.blockManager.port", 7079, () => DRIVER_STOPS),
  portRule("spark.ui.port", 4040, (settings) => settings.isOn("spark.ui.enabled", true) && DRIVER_STOPS),
  portRule("spark.blockManager.port", 7079, (settings) =>
    settings.master === "local"
      ? !settings.hasAny("spark.driver.blockManager.port") && DRIVER_STOPS
      : settings.master === "kubernetes" && NO_EXECUTOR,
  ),
  {
    id: "encryption-without-authentication",
    when: "`spark.network.crypto.enabled` or `spark.authenticate.enableSaslEncryption` is on, and `spark.authenticate` is not",
    find(settings) {
      const keys = ["spark.network.crypto.enabled", `${AUTHENTICATE}.enableSaslEncryption`].filter((key) =>
        settings.isGivenAs(key, true),
      );
      const what = `encryption needs authentication, ${DRIVER_STOPS}`;
      return (
        keys.length > 0 && !settings.isOn(AUTHENTICATE) && { keys, what, advice: [settings.set(AUTHENTICATE, true)] }
      );
    },
  },
  {
    id: "no-shared-secret",
    when: "Under a standalone master, `spark.authenticate` is on, and `spark.authenticate.secret` is unset",
    find: (settings) =>
      settings.master === "standalone" &&
      !isFollower(settings.job) &&
      settings.isOn(AUTHENTICATE) &&
      settings.text(SECRET) === undefined && {
        keys: [AUTHENTICATE],
        what: `under this master Spark makes no secret of its own, ${DRIVER_STOPS}`,
        advice: [settings.set(SECRET, "the one that the master has")],
      },
  },
  {
    id: "secret-file-for-one-role",
    when: "Only one role has a `spark.authenticate.secret.ROLE.file`",
    find(settings) {
      const files = [`${SECRET}.driver.file`, `${SECRET}.executor.file`];
      const given = files.filter((key) => settings.hasAny(key));
      if (given.length !== 1 || settings.master !== "kubernetes" || !settings.isOn(AUTHENTICATE)) return undefined;
      const [key = "", other = ""] = files[0] === given[0] ? files : files.toReversed();
      return (
        (settings.text(other) ?? settings.text(`${SECRET}.file`)) === undefined && {
          keys: [key],
          what: `Spark needs a secret's file for both roles or for neither, ${DRIVER_STOPS}`,
          advice: [settings.set(other, "a file with the same secret"), settings.remove(key)],
        }
      );
    },
  },
];
