// Why a standalone job may lack the files that its pod serves to the workers.
import type { Diagnosis } from "../../api/status-schema.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import { FILES_KEY } from "../../spark/managers/standalone.ts";
import type { Report } from "./remote-report.ts";

const OR_ELSEWHERE = "or put the files at a URL that the workers can read";

export function explainFiles(report: Report | undefined): Diagnosis | undefined {
  const { files, address = "an unknown address" } = report ?? {};
  switch (files) {
    case "Unfetched":
      return diagnose(
        "FilesNotFetched",
        `No worker has fetched the job's files from the pod, at ${address}`,
        `If the workers cannot reach that address, set ${FILES_KEY}.host and ${FILES_KEY}.port to one that leads to the pod, ${OR_ELSEWHERE}. Otherwise read the driver's log on its worker.`,
      );
    case "Refused":
      return diagnose(
        "FilesNotFetched",
        `The pod refused the job's files to ${address}, which it does not know as a worker`,
        `If workers come from that address, as they do through NAT or a proxy, add it to ${FILES_KEY}.allowFrom.`,
      );
    case "Lost":
      return diagnose(
        "FollowerLost",
        "The pod that served the job's files was lost. What has them runs on, but no executor or driver can start anew",
        `Submit the job again if it needs to start one. To outlive a pod, a job needs ${FILES_KEY}.host and files in a volume, or its files at a URL.`,
      );
    case undefined:
      return undefined;
  }
}
