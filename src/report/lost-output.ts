// Directories that executors wrote to in their own pods.
import { parseSpec } from "../input/parse.ts";
import { K8S } from "../spark/conf/conf.ts";
import { mountAt, type Mounting, outlastsPod } from "../spark/model/mounts.ts";
import { isWithin, templateContainer } from "../spark/model/pod-draft.ts";
import type { Evidence } from "./evidence.ts";
import { confOf } from "./usage.ts";

/** Only its volumes and mounts. Undefined where the manifest does not tell. */
function executorPod({ spec: given }: Evidence): Mounting | undefined {
  const parsed = parseSpec(given);
  if (!parsed.ok) return undefined;
  const { volumes = [], executor, sparkConf } = parsed.value;
  if (sparkConf?.[`${K8S}.executor.podTemplateFile`] !== undefined) return undefined;
  const [template, own] = [executor.template?.spec, templateContainer(executor.template, "executor")];
  return {
    main: { name: "", volumeMounts: [...(own?.volumeMounts ?? []), ...(executor.volumeMounts ?? [])] },
    spec: {
      volumes: [...(template?.volumes ?? []), ...volumes],
      containers: [...(template?.containers ?? []).filter((each) => each !== own), ...(executor.sidecars ?? [])],
      initContainers: [...(template?.initContainers ?? []), ...(executor.initContainers ?? [])],
    },
  };
}

export function lostOutputs(evidence: Evidence): string[] {
  const [conf, pod] = [confOf(evidence.run), executorPod(evidence)];
  if (pod === undefined || !conf.get("spark.master")?.startsWith("k8s")) return [];
  const volumes = `${K8S}.executor.volumes.`;
  const lasting = conf.under(volumes).flatMap(([key, mountPath]) => {
    const stem = /^(?!emptyDir\.)(.+)\.mount\.path$/.exec(key)?.[1];
    return stem && !conf.get(`${volumes}${stem}.options.claimName`)?.includes("OnDemand") ? mountPath : [];
  });
  const written = evidence.run.stages.flatMap(({ outputRecords, query }) =>
    outputRecords > 0 && query?.output?.startsWith("file:") ? query.output.replace(/^file:\/*/, "/") : [],
  );
  const isLost = (path: string): boolean =>
    !lasting.some((directory) => isWithin(path, directory)) && !outlastsPod(pod, mountAt(pod, path));
  return [...new Set(written)].filter(isLost).sort();
}
