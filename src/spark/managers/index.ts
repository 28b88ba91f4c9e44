import { withoutHeader } from "../../text/sources.ts";
import { type DeployMode, type Master, parseMaster } from "../model/master.ts";
import type { Manager } from "./manager.ts";
import { mesos } from "./mesos.ts";
import { standalone } from "./standalone.ts";
import { yarn } from "./yarn.ts";
import FOLLOWER from "./java/Follower.java";

const MANAGERS: Partial<Record<Master["kind"], Manager>> = { standalone, yarn, mesos };

export function managerOf(master: Master): Manager | undefined {
  return MANAGERS[master.kind];
}

/** yarn-client says the mode itself. The CRD stores "cluster" for a mode that was left out, so that cannot contradict it. */
export function modeOf(master: Master, mode: string | undefined): DeployMode {
  return (
    (master.kind === "yarn" ? master.mode : undefined) ??
    (mode === undefined || mode === "cluster" ? "cluster" : "client")
  );
}

/** The manager that runs the driver itself, if one does. The pod then only follows the job. */
export function remoteDriverManager(spec: { master?: string; mode?: string }): Manager | undefined {
  const master = parseMaster(spec.master ?? "");
  return master.kind !== "bad" && modeOf(master, spec.mode) === "cluster" ? managerOf(master) : undefined;
}

/** Janino takes one file. */
export function followerSource(remote: string[]): string {
  return [FOLLOWER, ...remote].map(withoutHeader).join("");
}
