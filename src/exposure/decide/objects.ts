// What is kept around a live driver: Services, their routes from outside, and its disruption budget.
import { createHash } from "node:crypto";
import type * as z from "zod";
import type { Application } from "../../api/application.ts";
import { LABEL, MAX_NAME_LENGTH } from "../../api/names.ts";
import { APPLICATION, controlledBy, type Resource } from "../../api/resources.ts";
import { type Spec, specSchema } from "../../api/spec-schema.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import { attemptLabels } from "../../spark/model/labels.ts";
import { attemptNames } from "../../spark/model/names.ts";
import type { Platform } from "../../spark/model/platform.ts";
import { fillFormat, type Placeholders, toAddress } from "../../spark/model/ui-address.ts";

export const SERVICE: Resource = { apiVersion: "v1", kind: "Service", plural: "services" };
export const INGRESS: Resource = { apiVersion: "networking.k8s.io/v1", kind: "Ingress", plural: "ingresses" };
export const HTTP_ROUTE: Resource = {
  apiVersion: "gateway.networking.k8s.io/v1",
  kind: "HTTPRoute",
  plural: "httproutes",
};
export const BUDGET: Resource = {
  apiVersion: "policy/v1",
  kind: "PodDisruptionBudget",
  plural: "poddisruptionbudgets",
};

export const URL_ANNOTATION = "firesteel.dev/url";

export const exposureSchema = specSchema.pick({
  sparkUIOptions: true,
  driverIngressOptions: true,
  driverPodDisruptionBudget: true,
  sparkConf: true,
});
export type ExposureSpec = z.infer<typeof exposureSchema>;

export interface Named {
  metadata: { name: string; namespace: string; uid: string };
}

export interface Port extends NonNullable<Spec["sparkUIOptions"]> {
  serviceName: string;
  routeName: string;
  servicePort: number;
  targetPort: number | string;
  ingressURLFormat?: string;
}

/** kubeflow/spark-operator's names, wherever those are valid. */
export function exposedName(appName: string, suffix: string): string {
  const plain = `${appName}-${suffix}`;
  if (plain.length <= MAX_NAME_LENGTH && /^[a-z][^.]*$/.test(plain)) return plain;
  const ending = `-${createHash("md5").update(plain).digest("hex").slice(0, 8)}-${suffix}`;
  return (
    appName
      .replace(/^\d/, "x$&")
      .replaceAll(".", "-")
      .slice(0, MAX_NAME_LENGTH - ending.length) + ending
  );
}

export function portsOf({ metadata: { name } }: Named, spec: ExposureSpec, platform: Platform): Port[] {
  const { sparkUIOptions: options, sparkConf = {} } = spec;
  const ui: Port = {
    ...options,
    serviceName: exposedName(name, "ui-svc"),
    routeName: exposedName(name, "ui-ingress"),
    servicePortName: options?.servicePortName || "spark-driver-ui-port",
    servicePort: options?.servicePort || (!options && Number(sparkConf["spark.ui.port"])) || 4040,
    // By name, because its number may come from a properties file.
    targetPort: "spark-ui",
    ingressURLFormat: platform.ingressUrlFormat,
  };
  const hasUi = platform.enableUiService && sparkConf["spark.ui.enabled"]?.trim().toLowerCase() !== "false";
  const extra = (spec.driverIngressOptions ?? []).map((port) => ({
    ...port,
    serviceName: exposedName(name, `driver-${port.servicePort}`),
    routeName: exposedName(name, `ing-${port.servicePort}`),
    targetPort: port.servicePort,
  }));
  return [...(hasUi ? [ui] : []), ...extra];
}

type Body = Pick<Wanted, "resource" | "spec"> & {
  name: string;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
};

function routeTo(port: Port, format: string, values: Placeholders, platform: Platform): Body {
  const { url, host, path } = toAddress(format, values, "ingressURLFormat");
  const own =
    Object.keys(port.ingressAnnotations ?? {}).length > 0 ? port.ingressAnnotations : platform.ingressAnnotations;
  const fill = <T>(value: T): T => JSON.parse(fillFormat(JSON.stringify(value), values));
  const annotations: Record<string, string> = { ...fill(own ?? {}), [URL_ANNOTATION]: url };
  const { routeName: name, serviceName, servicePort } = port;
  if (platform.gateway) {
    const rule = {
      matches: [{ path: { type: "PathPrefix", value: path || "/" } }],
      filters: path
        ? [{ type: "URLRewrite", urlRewrite: { path: { type: "ReplacePrefixMatch", replacePrefixMatch: "/" } } }]
        : undefined,
      backendRefs: [{ name: serviceName, port: servicePort }],
    };
    return {
      resource: HTTP_ROUTE,
      name,
      annotations,
      spec: { parentRefs: [platform.gateway], hostnames: host ? [host] : undefined, rules: [rule] },
    };
  }

  // An Ingress has no standard way to strip a path. With no class named, nginx is assumed, as kubeflow/spark-operator does.
  const isRewritten =
    path !== "" &&
    (platform.ingressClassName || annotations["kubernetes.io/ingress.class"] || "nginx").includes("nginx");
  if (isRewritten) annotations["nginx.ingress.kubernetes.io/rewrite-target"] = "/$2";
  const match = isRewritten
    ? { path: `${path}(/|$)(.*)`, pathType: "ImplementationSpecific" }
    : { path: path || "/", pathType: "Prefix" };
  const backend = { service: { name: serviceName, port: { number: servicePort } } };
  const tls = port.ingressTLS?.length ? port.ingressTLS : platform.ingressTls;
  const rules = [{ host: host || undefined, http: { paths: [{ ...match, backend }] } }];
  return {
    resource: INGRESS,
    name,
    annotations,
    spec: { ingressClassName: platform.ingressClassName || undefined, tls: tls && fill(tls), rules },
  };
}

/** What an attempt's objects are named and labelled by. */
export interface Exposed {
  submissionId: string;
  podName: string;
  sparkAppId?: string;
  /** Its driver runs, and in its pod. */
  hasPorts: boolean;
}

export function exposingObjects(app: Named, spec: ExposureSpec, platform: Platform, attempt: Exposed): Wanted[] {
  const { metadata } = app;
  const selector = { [LABEL.appName]: metadata.name, [LABEL.role]: "driver" };
  const values = {
    appName: metadata.name,
    appNamespace: metadata.namespace,
    appId: attempt.sparkAppId ?? attemptNames(metadata.name, attempt.submissionId).sparkAppId,
  };
  const ports = attempt.hasPorts ? portsOf(app, spec, platform) : [];
  const bodies = ports.flatMap((port): Body[] => {
    const served = [{ name: port.servicePortName, port: port.servicePort, targetPort: port.targetPort }];
    const service = {
      resource: SERVICE,
      name: port.serviceName,
      labels: port.serviceLabels,
      annotations: port.serviceAnnotations,
      spec: { type: port.serviceType || "ClusterIP", selector, ports: served },
    };
    return port.ingressURLFormat ? [service, routeTo(port, port.ingressURLFormat, values, platform)] : [service];
  });
  if (spec.driverPodDisruptionBudget && platform.enableDriverPdb)
    bodies.push({
      resource: BUDGET,
      name: attempt.podName,
      spec: { minAvailable: 1, selector: { matchLabels: selector } },
    });

  const ours = {
    ...attemptLabels({ app: metadata, submissionId: attempt.submissionId }),
    [LABEL.exposes]: metadata.name,
  };
  const ownerReferences = controlledBy(APPLICATION, metadata);
  return bodies.map(({ name, labels, annotations, ...body }) => ({
    ...body,
    metadata: { name, namespace: metadata.namespace, labels: { ...labels, ...ours }, annotations, ownerReferences },
  }));
}

/** Nothing before the driver runs, apart from its budget: a burst of submissions must not wait behind Services. */
export function wantedObjects(
  app: Application,
  spec: ExposureSpec,
  platform: Platform,
  hasJustStarted = false,
): Wanted[] {
  const attempt = app.status?.attempts?.at(-1);
  const state = app.status?.applicationState.state;
  if (!attempt?.podUID || (state !== "RUNNING" && state !== "SUBMITTED")) return [];
  return exposingObjects(app, spec, platform, {
    submissionId: attempt.submissionID,
    podName: attempt.podName,
    sparkAppId: app.status?.sparkApplicationId,
    hasPorts: (state === "RUNNING" || hasJustStarted) && !attempt.remote,
  });
}
