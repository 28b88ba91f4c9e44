import { isDeepStrictEqual } from "node:util";
import { ANNOTATION, type Role, SPARK_CONTAINER } from "../../api/names.ts";
import type { Container, EnvVar, PodSpec, PodTemplate, Volume, VolumeMount } from "../../api/pod-schema.ts";
import { Refusal } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import type { Job } from "../model/job.ts";

/** A pod in the making, with its Spark container held apart from the others. */
export interface PodDraft {
  role: Role;
  labels: Record<string, string>;
  annotations: Record<string, string>;
  finalizers: string[];
  spec: PodSpec;
  main: Container;
}

export function imageOf({ conf }: Job, role: Role): string | undefined {
  return conf.get(`${K8S}.${role}.container.image`) ?? conf.get(`${K8S}.container.image`);
}

function checkTemplateContainer(job: Job, role: Role, { args, image, resources }: Container): void {
  const path = `spec.${role}.template`;
  if (args?.length) throw new Refusal(path, "cannot give the Spark container args; use spec.arguments");
  if (image && image !== imageOf(job, role)) {
    job.warnings.push({ path, message: `has an image, which ${imageOf(job, role)} replaces` });
  }
  if (resources?.requests?.["cpu"] ?? resources?.requests?.["memory"] ?? resources?.limits?.["memory"]) {
    const message = `sets the Spark container's memory or CPU request, which Spark replaces; use spec.${role}.memory and coreRequest`;
    job.warnings.push({ path, message });
  }
}

/** Starts from the role's template. As in Spark, its container is the one with the usual name, or else the first. */
export function startDraft(job: Job, role: Role): PodDraft {
  const { metadata, spec = {} }: PodTemplate = structuredClone(job.spec[role].template ?? {});
  const containers = spec.containers ?? [];
  const chosen = containers.find(({ name }) => name === SPARK_CONTAINER[role]) ?? containers[0];
  const main = { ...chosen, name: chosen?.name || SPARK_CONTAINER[role] };

  if (imageOf(job, role) === undefined)
    job.conf.set(`${K8S}.${role}.container.image`, main.image, `spec.${role}.template`);
  if (imageOf(job, role) === undefined && !job.hasUnreadFiles) {
    throw new Refusal("spec.image", `is required, unless spec.${role}.image or a properties file names the image`);
  }
  checkTemplateContainer(job, role, main);
  return {
    role,
    labels: { ...metadata?.labels },
    annotations: { ...metadata?.annotations },
    finalizers: metadata?.finalizers ?? [],
    spec: { ...spec, containers: containers.filter((container) => container !== chosen) },
    main,
  };
}

/** Joins two lists, and leaves an absent one absent. */
export function append<T>(list: T[] | undefined, more: readonly T[] | undefined): T[] | undefined {
  return more?.length ? [...(list ?? []), ...more] : list;
}

export function addEnv(pod: PodDraft, ...variables: EnvVar[]): void {
  pod.main.env = append(pod.main.env, variables);
}

export function hasVolume(pod: PodDraft, name: string): boolean {
  return pod.spec.volumes?.some((volume) => volume.name === name) ?? false;
}

export function addVolume(pod: PodDraft, volume: Volume): void {
  const namesake = pod.spec.volumes?.find(({ name }) => name === volume.name);
  if (namesake === undefined) (pod.spec.volumes ??= []).push(volume);
  else if (!isDeepStrictEqual(namesake, volume)) {
    throw new Refusal(`spec.${pod.role}`, `would get two different volumes named "${volume.name}"; rename one`);
  }
}

export function mount(
  pod: PodDraft,
  volume: Volume,
  where: Pick<VolumeMount, "mountPath" | "subPath" | "readOnly">,
): void {
  addVolume(pod, volume);
  (pod.main.volumeMounts ??= []).push({ name: volume.name, ...where });
}

/** A volume that shows some files of the attempt's ConfigMap, by key and path. */
export function configFilesVolume(job: Job, name: string, paths: Record<string, string>): Volume {
  const items = Object.entries(paths).map(([key, path]) => ({ key, path, mode: 0o644 }));
  return { name, configMap: { name: job.names.configMap, items } };
}

/** Kubernetes expands $(NAME) and $$ in a container's command and args; this makes the text come out as it went in. */
export function escapeExpansion(text: string): string {
  return text.replace(/\$(?=[$(])/g, "$$$$");
}

/** The Spark container goes first, where `kubectl logs` looks. */
export function finishDraft({
  role,
  labels,
  annotations,
  finalizers,
  spec,
  main,
}: PodDraft): Required<Pick<PodTemplate, "metadata" | "spec">> {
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
