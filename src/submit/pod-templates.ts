// A pod template on the submitter's disk becomes a field. One at a URL stays a property.
import { ROLES, SPARK_CONTAINER } from "../api/names.ts";
import { readManifests } from "../input/manifests.ts";
import { K8S } from "../spark/conf/conf.ts";
import { type Fields, isMap } from "../text/json.ts";
import type { Draft } from "./draft.ts";
import { pathOnDisk } from "./local-files.ts";
import { readSmallFile } from "./submitter.ts";
import { take } from "./target.ts";

export function inlinePodTemplates({ conf, submitter, set }: Draft): void {
  for (const role of ROLES) {
    const key = `${K8S}.${role}.podTemplateFile`;
    // Here local: too means the machine that spark-submit runs on.
    const path = pathOnDisk(conf.get(key)?.replace(/^local:/, "file:") ?? "", conf.originOf(key));
    if (!path) continue;
    const [{ metadata, spec } = {}] = readManifests(readSmallFile(submitter, path, conf.originOf(key)), path, "Pod");
    conf.delete(key);
    const wanted = take(conf, `${K8S}.${role}.podTemplateContainerName`);
    const containers: Fields[] =
      isMap(spec) && Array.isArray(spec["containers"]) ? spec["containers"].filter(isMap) : [];
    const main = containers.find(({ name }) => wanted !== undefined && name === wanted);
    if (main) main["name"] = SPARK_CONTAINER[role];
    set(`${role}.template`, { metadata, spec }, path);
  }
}
