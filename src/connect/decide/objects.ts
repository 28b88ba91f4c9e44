// A Connect server is a client-mode application that always restarts, and a Service in front of it.
import { type Connect, type ConnectSpec, connectSpecSchema } from "../../api/connect-schema.ts";
import { LABEL, type Role, SPARK_CONTAINER } from "../../api/names.ts";
import type { Container, PodTemplate } from "../../api/pod-schema.ts";
import { APPLICATION, CONNECT, controlledBy } from "../../api/resources.ts";
import type { Settings } from "../../application/decide/facts.ts";
import { parseWith } from "../../input/parse.ts";
import { errorsOf, type Parsed } from "../../input/problem.ts";
import { resolveJob } from "../../job/resolve.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { CONNECT_SERVER_CLASS } from "../../spark/model/classes.ts";
import { bindsToLoopback } from "../../spark/model/connect.ts";
import { templateContainer } from "../../spark/model/pod-draft.ts";
import { listeningPort, serverName, serverServices, type WantedService } from "./services.ts";
import { inServerWords } from "./words.ts";

/** Takes from `conf` the properties that an application accepts only as fields. */
function toRole(
  role: Role,
  given: ConnectSpec["executor"],
  conf: Record<string, string>,
  additions: Partial<Container>,
): object {
  const take = (key: string): string | undefined => {
    const value = conf[`${K8S}.${key}`];
    delete conf[`${K8S}.${key}`];
    return value;
  };
  const [image, account] = [take(`${role}.container.image`), take(`authenticate.${role}.serviceAccountName`)];
  const template: PodTemplate = given.template ?? {};
  const containers = template.spec?.containers ?? [];
  const chosen = templateContainer(template, role);
  const main = {
    name: SPARK_CONTAINER[role],
    ...additions,
    ...chosen,
    ...(role === "driver" && { command: undefined, args: undefined }),
  };
  return {
    cores: given.cores,
    memory: given.memory,
    image: chosen?.image ?? image,
    serviceAccount: template.spec?.serviceAccountName ? undefined : account,
    template: {
      ...template,
      spec: { ...template.spec, containers: [main, ...containers.filter((container) => container !== chosen)] },
    },
  };
}

export function serverApplication({ metadata }: Connect, spec: ConnectSpec): Wanted {
  const name = serverName(metadata.name);
  const { [`${K8S}.container.image`]: image, ...sparkConf } = spec.sparkConf ?? {};
  const tcpSocket = { port: listeningPort(spec) };
  // Ten minutes to start, as the server may first fetch packages.
  const probes = {
    startupProbe: { tcpSocket, periodSeconds: 2, failureThreshold: 300 },
    readinessProbe: { tcpSocket, periodSeconds: 10, failureThreshold: 3 },
  };
  // The kubelet probes the pod's address.
  const additions = bindsToLoopback(sparkConf) ? {} : probes;
  const { instances } = spec.executor;
  // An application's field takes no zero, and an unset one would lose to the operator's default.
  const startsWithNone = instances === 0 && spec.dynamicAllocation?.enabled;
  if (startsWithNone) sparkConf["spark.executor.instances"] = "0";
  return {
    resource: APPLICATION,
    // Not a hash of the result, or a release that builds it differently would restart every server.
    stamp: `${metadata.uid}/${metadata.generation}`,
    metadata: {
      name,
      namespace: metadata.namespace,
      labels: { ...metadata.labels, [LABEL.connectName]: metadata.name },
      ownerReferences: controlledBy(CONNECT, metadata),
    },
    spec: {
      type: "Scala",
      mode: "client",
      sparkVersion: spec.sparkVersion,
      image: spec.image ?? image,
      mainClass: CONNECT_SERVER_CLASS,
      mainApplicationFile: "spark-internal",
      restartPolicy: { type: "Always" },
      driver: { ...toRole("driver", spec.server, sparkConf, additions), podName: name },
      executor: {
        ...toRole("executor", spec.executor, sparkConf, {}),
        instances: startsWithNone ? undefined : instances,
      },
      sparkConf,
      sparkConfFrom: spec.sparkConfFrom,
      hadoopConf: Object.fromEntries(
        Object.entries(spec.hadoopConf ?? {}).map(([key, value]) => [key.replace(/^spark\.hadoop\./, ""), value]),
      ),
      dynamicAllocation: spec.dynamicAllocation,
    },
  };
}

export function planServer(connect: Connect, settings: Settings): Parsed<{ app: Wanted; services: WantedService[] }> {
  const spec = parseWith(connectSpecSchema, connect.spec, "spec");
  if (!spec.ok) return spec;
  const app = serverApplication(connect, spec.value);
  const problems = errorsOf(resolveJob(app, settings)).map(({ path, message }) => ({
    path: inServerWords(path),
    message: inServerWords(message),
  }));
  return problems.length > 0
    ? { ok: false, problems }
    : { ok: true, value: { app, services: serverServices(connect, spec.value) } };
}
