import { LABEL } from "../../api/names.ts";
import { K8S } from "../conf/conf.ts";
import type { ConfiguredJob } from "../model/job.ts";
import { attemptLabels, fillPlaceholders } from "../model/labels.ts";

export function buildService(job: ConfiguredJob): { metadata: object; spec: object } {
  const { conf, names, ports } = job;
  const stem = `${K8S}.driver.service`;
  const annotations = conf.under(`${stem}.annotation.`).map(([name, value]) => [name, fillPlaceholders(value, job)]);
  const ipFamilies = conf.list(`${stem}.ipFamilies`);
  return {
    metadata: {
      labels: {
        ...Object.fromEntries(conf.under(`${stem}.label.`)),
        ...attemptLabels(job),
        [LABEL.sparkAppId]: names.sparkAppId,
      },
      ...(annotations.length > 0 && { annotations: Object.fromEntries(annotations) }),
    },
    spec: {
      clusterIP: "None",
      // Only labels that nobody edits, and no wait for readiness: either could take the driver's name away.
      selector: { [LABEL.sparkAppId]: names.sparkAppId, [LABEL.role]: "driver" },
      publishNotReadyAddresses: conf.boolean(`${stem}.publishNotReadyAddresses`) ?? true,
      ipFamilyPolicy: conf.get(`${stem}.ipFamilyPolicy`),
      ipFamilies: ipFamilies.length > 0 ? ipFamilies : undefined,
      ports: ports.map(({ name, port }) => ({
        name,
        port,
        targetPort: port,
        ...(name === "spark-connect" && { appProtocol: "grpc" }),
      })),
    },
  };
}
