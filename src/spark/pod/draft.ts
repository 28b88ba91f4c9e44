import { ANNOTATION, type Role, SPARK_CONTAINER } from "../../api/names.ts";
import type { Container, EnvVar, PodTemplate } from "../../api/pod-schema.ts";
import { bash } from "../../text/sources.ts";
import type { Job, Port, Resources } from "../model/job.ts";
import { type PodDraft, templateContainer } from "../model/pod-draft.ts";

export function startDraft(job: Job, role: Role): PodDraft {
  const { metadata, spec = {} }: PodTemplate = job.spec[role].template ?? {};
  const chosen = templateContainer(job.spec[role].template, role);
  return structuredClone({
    role,
    labels: { ...metadata?.labels },
    annotations: { ...metadata?.annotations },
    finalizers: metadata?.finalizers ?? [],
    spec: { ...spec, containers: spec.containers?.filter((container) => container !== chosen) ?? [] },
    main: { ...chosen, name: chosen?.name || SPARK_CONTAINER[role] },
  });
}

/** Joins two lists, and leaves an absent one absent. */
export function append<T>(list: T[] | undefined, more: readonly T[] | undefined): T[] | undefined {
  return more?.length ? [...(list ?? []), ...more] : list;
}

export function addEnv(pod: PodDraft, ...variables: EnvVar[]): void {
  pod.main.env = append(pod.main.env, variables);
}

/** Kubernetes expands $(NAME) and $$ in a container's command and args; this makes the text come out as it went in. */
export function escapeExpansion(text: string): string {
  return text.replace(/\$(?=[$(])/g, "$$$$");
}

/** The Spark container goes first, where `kubectl logs` looks. */
export function finishDraft(pod: PodDraft): Required<Pick<PodTemplate, "metadata" | "spec">> {
  const { role, labels, annotations, finalizers, spec, main } = pod;
  const { [ANNOTATION.sparkContainer]: _, ...kept } = annotations;
  const marked = main.name === SPARK_CONTAINER[role] ? kept : { ...kept, [ANNOTATION.sparkContainer]: main.name };
  return {
    metadata: {
      ...(Object.keys(labels).length > 0 && { labels }),
      ...(Object.keys(marked).length > 0 && { annotations: marked }),
      ...(finalizers.length > 0 && { finalizers }),
    },
    spec: { ...spec, containers: [main, ...(spec.containers ?? [])] },
  };
}

export function addPorts({ main }: PodDraft, ports: readonly Port[]): void {
  // A name can be declared only once.
  const declared = ports
    .filter(({ name }) => !main.ports?.some((own) => own["name"] === name))
    .map(({ name, port }) => ({ name, containerPort: port, protocol: "TCP" }));
  main.ports = append(main.ports, declared);
}

export function withResources(main: Container, { requests, limits }: Partial<Resources> = {}): Container["resources"] {
  const own = main.resources;
  return { ...own, requests: { ...own?.requests, ...requests }, limits: { ...own?.limits, ...limits } };
}

/** An init container that runs a script of ours in the Spark container's image. */
export function scriptContainer({ main }: PodDraft, name: string, script: string, words: string[]): Container {
  // A quota may demand resources of every container. The Spark container's own add nothing to the pod's total.
  const { image, imagePullPolicy, securityContext, resources } = main;
  const command = bash(script, ...words).map(escapeExpansion);
  return { name, image, imagePullPolicy, command, securityContext, resources };
}
