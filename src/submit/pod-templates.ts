// A pod template on the submitter's disk becomes a field. One at a URL stays a property.
import { type Role, ROLES, SPARK_CONTAINER } from "../api/names.ts";
import { readManifests } from "../input/manifests.ts";
import { pathTo, Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { unescapeExpansion } from "../spark/model/expansion.ts";
import { namesIn } from "../spark/pod/variables.ts";
import { type Fields, fieldsOf, isMap } from "../text/json.ts";
import type { Draft } from "./draft.ts";
import { ZONE_KEY } from "./environment.ts";
import { pathOnDisk } from "./local-files.ts";
import { referenceInSecret, SHOWN_IN_METADATA } from "./secret-properties.ts";
import type { SecretStore } from "./secret-store.ts";
import { isSecretMetadata, isSecretWord, mayBeSecret } from "./secret-values.ts";
import { readSmallFile } from "./submitter.ts";
import { take } from "./target.ts";

function mapsIn(holder: unknown, field: string): Fields[] {
  const list = isMap(holder) ? holder[field] : undefined;
  return Array.isArray(list) ? list.filter(isMap) : [];
}

function moveSecretVariables(store: SecretStore, role: Role, variables: Fields[]): void {
  for (const variable of variables) {
    const { name, value } = variable;
    if (typeof name !== "string" || typeof value !== "string" || !mayBeSecret(name, value)) continue;
    const [referred] = namesIn(value);
    if (referred) throw referenceInSecret(`${name} in the ${role}'s template`, referred);
    const content = `the value of ${name} in the ${role}'s template`;
    variable["valueFrom"] = { secretKeyRef: store.add(`${role}.${name}`, unescapeExpansion(value), content) };
    delete variable["value"];
  }
}

/** Kubernetes puts a variable's value in its place, in a command as in its arguments. */
function moveSecretWords(store: SecretStore, role: Role, container: Fields): void {
  for (const field of ["command", "args"]) {
    const words = container[field];
    if (!Array.isArray(words)) continue;
    container[field] = words.map((word: unknown, index) => {
      if (typeof word !== "string" || !isSecretWord(words, index)) return word;
      const place = `${field}[${index}] of ${String(container["name"])} in the ${role}'s template`;
      // In a shell's script, $(date) is a command.
      const referred = namesIn(word).find((name) => !/^[a-z]+$/.test(name));
      if (referred) throw referenceInSecret(place, referred);
      const key = `${role}.${String(container["name"])}.${field}-${index}`;
      const name = `FIRESTEEL_${field.toUpperCase()}_${index}`;
      const valueFrom = { secretKeyRef: store.add(key, unescapeExpansion(word), place) };
      container["env"] = [container["env"] ?? [], { name, valueFrom }].flat();
      return `$(${name})`;
    });
  }
}

function refuseSecretMetadata(metadata: unknown, path: string): void {
  for (const field of ["labels", "annotations"])
    for (const [name, value] of Object.entries(fieldsOf(fieldsOf(metadata)[field])))
      if (typeof value === "string" && isSecretMetadata(name, value))
        throw new Refusal(`${path}, ${pathTo(`metadata.${field}`, name)}`, SHOWN_IN_METADATA);
}

/** Returns the paths that the driver's template mounts. */
export function inlinePodTemplates({ conf, submitter, set }: Draft, store: SecretStore): string[] {
  let mounts: Fields[] = [];
  for (const role of ROLES) {
    const key = `${K8S}.${role}.podTemplateFile`;
    // Here local: too means the machine that spark-submit runs on.
    const path = pathOnDisk(conf.get(key)?.replace(/^local:/, "file:") ?? "", conf.originOf(key));
    if (!path) continue;
    const [{ metadata, spec } = {}] = readManifests(readSmallFile(submitter, path, conf.originOf(key)), path, "Pod");
    conf.delete(key);
    const wanted = take(conf, `${K8S}.${role}.podTemplateContainerName`);
    const containers = mapsIn(spec, "containers");
    const main = containers.find(({ name }) => wanted !== undefined && name === wanted);
    if (main) main["name"] = SPARK_CONTAINER[role];
    refuseSecretMetadata(metadata, path);
    for (const container of [...containers, ...mapsIn(spec, "initContainers")]) {
      moveSecretVariables(store, role, mapsIn(container, "env"));
      moveSecretWords(store, role, container);
    }
    set(`${role}.template`, { metadata, spec }, path);
    if (role !== "driver") continue;
    mounts = mapsIn(main ?? containers[0], "volumeMounts");
    const hasZone = mapsIn(main ?? containers[0], "env").some(({ name }) => name === "TZ");
    if (hasZone && conf.originOf(ZONE_KEY) === "$TZ") conf.delete(ZONE_KEY);
  }
  return mounts.map(({ mountPath }) => String(mountPath));
}
