// The fields that Spark has no property for. Other operators patch them in with a webhook; we build them in.
import type { Container } from "../../api/pod-schema.ts";
import type { RoleSpec } from "../../api/role-schema.ts";
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { mountConfigMaps } from "./config-and-secrets.ts";
import { append } from "./draft.ts";
import { usesServiceLinks } from "./variables.ts";

function withoutUndefined(values: object): object {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function addContainers<T extends Partial<Container>>(existing: T[] | undefined, more: T[] = []): T[] | undefined {
  const isNew = ({ name, image }: T): boolean =>
    !existing?.some((other) => other.name === name && other.image === image);
  return append(existing, more.filter(isNew));
}

function applyPodLevel({ spec }: PodDraft, fields: RoleSpec): void {
  if (fields.priorityClassName) {
    // The API server derives both from the class, and refuses values that differ.
    delete spec["priority"];
    delete spec["preemptionPolicy"];
  }
  const changes = {
    affinity: fields.affinity,
    dnsConfig: fields.dnsConfig,
    securityContext: fields.podSecurityContext,
    priorityClassName: fields.priorityClassName || undefined,
    terminationGracePeriodSeconds: fields.terminationGracePeriodSeconds,
    shareProcessNamespace: fields.shareProcessNamespace || undefined,
    ...(fields.hostNetwork && { hostNetwork: true, dnsPolicy: "ClusterFirstWithHostNet" }),
    tolerations: append(spec.tolerations, fields.tolerations),
    hostAliases: append(spec.hostAliases, fields.hostAliases),
    initContainers: addContainers(spec.initContainers, fields.initContainers),
    containers: addContainers(spec.containers, fields.sidecars),
  };
  Object.assign(spec, withoutUndefined(changes));
}

function applyContainerLevel({ main }: PodDraft, fields: RoleSpec): void {
  const { gpu } = fields;
  const changes = {
    env: append(main.env, fields.env),
    envFrom: append(main.envFrom, fields.envFrom),
    ports: append(main.ports, fields.ports),
    securityContext: fields.securityContext,
    lifecycle: fields.lifecycle,
  };
  Object.assign(main, withoutUndefined(changes));
  if (gpu?.name && gpu.quantity > 0) {
    main.resources = { ...main.resources, limits: { ...main.resources?.limits, [gpu.name]: String(gpu.quantity) } };
  }
}

export function applyPodFields(pod: PodDraft, job: Job): void {
  const fields = structuredClone(job.spec[pod.role]);
  applyPodLevel(pod, fields);
  // A variable for each Service in the namespace slows every start, and one named spark-master breaks Spark's scripts.
  pod.spec["enableServiceLinks"] ??= usesServiceLinks(job);
  mountConfigMaps(pod, job);
  applyContainerLevel(pod, fields);
}
