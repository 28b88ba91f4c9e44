// A recording on disk: NAME.json has the objects, and NAME.log the pods' output.
// `origin` names the node that made it. One without it is from a real kubelet.
// The local node never replaces a kubelet's recording: its own goes beside it, as NAME_local.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CACHE_DIR } from "../../dev/paths.ts";
import { HAS_KUBELET, LOCAL_NODE, ORIGIN } from "../support/target.ts";
import { trimLog } from "./trim.ts";

export const RECORDINGS = fileURLToPath(new URL("recordings", import.meta.url));
const HEADING = /^==> (\S+) <==\n/m;

/** A recording names neither the machine that made it nor the repositories that Spark tries by itself. */
function anonymous(text) {
  return text.replaceAll(CACHE_DIR, "/cache").replaceAll(/\brepos?\d?\.([\w-]+)\.org\b/g, "$1.test");
}

const exists = (name) => existsSync(`${RECORDINGS}/${name}.json`);

export function recordingsOf(run) {
  return [run, ...[`${run}_local`].filter(exists)];
}

export function saveRecording(run, { logs, ...objects }) {
  const isBeside = !HAS_KUBELET && exists(run) && !loadRecording(run).origin?.startsWith(LOCAL_NODE);
  const name = isBeside ? `${run}_local` : run;
  const sections = Object.entries<string>(logs).flatMap(([pod, log]) =>
    log ? `==> ${pod} <==\n${trimLog(log).replace(/\n?$/, "\n")}` : [],
  );
  writeFileSync(`${RECORDINGS}/${name}.json`, anonymous(`${JSON.stringify({ origin: ORIGIN, ...objects })}\n`));
  if (sections.length > 0) writeFileSync(`${RECORDINGS}/${name}.log`, anonymous(sections.join("")));
}

export function loadRecording(name) {
  const logFile = `${RECORDINGS}/${name}.log`;
  const [, ...parts] = existsSync(logFile) ? readFileSync(logFile, "utf8").split(HEADING) : [];
  const logs = Object.fromEntries(parts.flatMap((part, index) => (index % 2 === 0 ? [[part, parts[index + 1]]] : [])));
  return { ...JSON.parse(readFileSync(`${RECORDINGS}/${name}.json`, "utf8")), logs };
}
