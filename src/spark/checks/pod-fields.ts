// Holds what a spec says in Kubernetes' own types to those types. The CRDs do not, or they would be megabytes long.
import { specSchema } from "../../api/spec-schema.ts";
import { type Fault, findFaults, toProblem } from "../../input/faults.ts";
import type { Parsed } from "../../input/problem.ts";
import { kubernetesShape, shapeOf } from "../../input/shapes.ts";
import { fieldsOf } from "../../text/json.ts";
import type { Submission } from "../objects/objects.ts";

/** Each becomes an event. */
const MAX_WARNINGS = 20;

function identify({ kind, kubernetesType, field }: Fault): string {
  return `${kind} ${kubernetesType}.${field}`;
}

/**
 * A wrong type can make no pod, so it is refused. An unknown name may be a field of a newer Kubernetes, and a fault
 * that reaches no pod, as in a volume that nothing mounts, stops no job: those draw warnings.
 */
export function checkPodFields(built: Submission): Parsed<Submission> {
  const faults = findFaults(built.job.spec, shapeOf(specSchema), "spec").filter(({ kubernetesType }) => kubernetesType);
  if (faults.length === 0) return { ok: true, value: built };

  const inPods = [built.pod, built.executorTemplate]
    .map(fieldsOf)
    .flatMap(({ metadata, spec: podSpec }) =>
      findFaults({ metadata, spec: podSpec }, kubernetesShape("PodTemplateSpec"), ""),
    )
    .map(identify);
  const reachesPod = (fault: Fault): boolean => inPods.includes(identify(fault));
  const refused = faults.filter((fault) => fault.kind === "wrongType" && reachesPod(fault));
  if (refused.length > 0) return { ok: false, problems: refused.map((fault) => toProblem(fault)) };

  // As kubeflow/spark-operator does: its CRD prunes such a name, and in a template Spark passes over it.
  const dropsUnknownFields = faults.some(({ kind }) => kind === "unknownName");
  const fate = "; a cluster that does not know it drops it";
  const warnings = faults
    .slice(0, MAX_WARNINGS)
    .map((fault) => toProblem(fault, reachesPod(fault) ? fate : "; it reaches no pod"));
  return { ok: true, value: { ...built, dropsUnknownFields, warnings: [...built.warnings, ...warnings] } };
}
