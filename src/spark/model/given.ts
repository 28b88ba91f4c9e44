// The mounts and variables that a job gives the Spark container of a role, each with the place that gave it.
import type { Role } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { K8S, type ReadonlyConf } from "../conf/conf.ts";
import { envPrefix } from "../conf/fields.ts";
import { isWithin, templateContainer } from "./pod-draft.ts";

export interface Given {
  spec: Spec;
  conf: ReadonlyConf;
}

export interface GivenMount {
  path: string;
  origin: string;
  /** Of the volume, or of the `source`. */
  name: string;
  /** Set where the job names no volume, and one is made for it. */
  source?: "configMap" | "secret";
  hasSubPath?: boolean;
}

export interface GivenVariable {
  name: string;
  /** Undefined if it comes from elsewhere. */
  value?: string;
  origin: string;
}

function propertiesUnder(conf: ReadonlyConf, prefix: string): Required<GivenVariable>[] {
  return conf.under(prefix).map(([name, value]) => ({ name, value, origin: conf.originOf(prefix + name) }));
}

export function givenMounts({ spec, conf }: Given, role: Role): GivenMount[] {
  const { volumeMounts = [], configMaps = [], template } = spec[role];
  const listed = (mount: (typeof volumeMounts)[number], origin: string): GivenMount => ({
    path: mount.mountPath,
    origin,
    name: mount.name,
    hasSubPath: Boolean(mount.subPath ?? mount["subPathExpr"]),
  });
  return [
    ...volumeMounts.map((mount, index) => listed(mount, `spec.${role}.volumeMounts[${index}]`)),
    ...(templateContainer(template, role)?.volumeMounts ?? []).map((mount) => listed(mount, `spec.${role}.template`)),
    ...configMaps.map(({ name, path }, index): GivenMount => {
      return { path, origin: `spec.${role}.configMaps[${index}]`, name, source: "configMap" };
    }),
    ...propertiesUnder(conf, `${K8S}.${role}.secrets.`).map(({ name, value, origin }): GivenMount => {
      return { path: value, origin, name, source: "secret" };
    }),
    ...propertiesUnder(conf, `${K8S}.${role}.volumes.`).flatMap(({ name: key, value, origin }) => {
      const name = /^[^.]+\.(.+)\.mount\.path$/.exec(key)?.[1];
      return name ? { path: value, origin, name } : [];
    }),
  ];
}

/** The innermost, which is the one that a file there comes from. */
export function mountOver<T extends { path: string }>(mounts: T[], path: string): T | undefined {
  return mounts.filter((mount) => isWithin(path, mount.path)).sort((a, b) => b.path.length - a.path.length)[0];
}

/** The last of a name wins. */
export function givenVariables({ spec, conf }: Given, role: Role): GivenVariable[] {
  const { env = [], template } = spec[role];
  const ofTemplate = templateContainer(template, role)?.env ?? [];
  return [
    ...ofTemplate.map(({ name, value }) => ({ name, value, origin: `spec.${role}.template` })),
    ...propertiesUnder(conf, envPrefix(role)),
    ...propertiesUnder(conf, `${K8S}.${role}.secretKeyRef.`).map(({ name, origin }) => ({ name, origin })),
    ...env.map(({ name, value }, index) => ({ name, value, origin: `spec.${role}.env[${index}]` })),
  ];
}
