// The parts of Kubernetes' own types that we read. All else in them passes through, and input/faults.ts checks it.
import * as z from "zod";

export const text = z.string({
  error: ({ input }) =>
    typeof input === "number" || typeof input === "boolean" ? "must be a string: put the value in quotes" : undefined,
});
export const textMap = z.record(z.string(), text);
export const intOrString = z.union([z.int(), z.string()], { error: "must be a whole number or a quoted string" });
export const anyObject = z.looseObject({});

/** Apart from the schemas, so that the CRDs do not grow. */
export const KUBERNETES_TYPE = new WeakMap<object, string>();

/** An object that has the fields of this Kubernetes type, of which we read those in `shape`. */
export function embedded<Shape extends z.ZodRawShape>(type: string, shape: Shape): z.ZodObject<Shape, z.core.$loose> {
  const schema = z.looseObject(shape);
  KUBERNETES_TYPE.set(schema, type);
  return schema;
}

const named = z.looseObject({ name: text });
const quantities = z.record(z.string(), z.unknown());

export const envVar = embedded("EnvVar", {
  name: text,
  value: text.optional(),
  valueFrom: z.looseObject({ secretKeyRef: z.looseObject({ name: text.optional() }).optional() }).optional(),
});
export const volumeMount = embedded("VolumeMount", {
  name: text,
  mountPath: text,
  subPath: text.optional(),
  readOnly: z.boolean().optional(),
});
export const volume = embedded("Volume", {
  name: text,
  persistentVolumeClaim: z.looseObject({ claimName: text, readOnly: z.boolean().optional() }).optional(),
});
export const securityContext = embedded("SecurityContext", {
  runAsUser: z.int().optional(),
  runAsNonRoot: z.boolean().optional(),
});
export const podSecurityContext = embedded("PodSecurityContext", securityContext.shape);

export const container = embedded("Container", {
  name: text,
  image: text.optional(),
  args: z.array(text).optional(),
  env: z.array(envVar).optional(),
  envFrom: z.array(anyObject).optional(),
  ports: z.array(anyObject).optional(),
  volumeMounts: z.array(volumeMount).optional(),
  resources: z.looseObject({ requests: quantities.optional(), limits: quantities.optional() }).optional(),
  securityContext: securityContext.optional(),
});

const podSpec = z.looseObject({
  containers: z.array(container.partial({ name: true })).optional(),
  initContainers: z.array(container).optional(),
  volumes: z.array(volume).optional(),
  nodeSelector: textMap.optional(),
  tolerations: z.array(anyObject).optional(),
  hostAliases: z.array(anyObject).optional(),
  imagePullSecrets: z.array(named).optional(),
  securityContext: podSecurityContext.optional(),
  serviceAccount: text.optional(),
  serviceAccountName: text.optional(),
  terminationGracePeriodSeconds: z.int().optional(),
});

export const podTemplate = embedded("PodTemplateSpec", {
  metadata: z
    .looseObject({ labels: textMap.optional(), annotations: textMap.optional(), finalizers: z.array(text).optional() })
    .optional(),
  spec: podSpec.optional(),
});

export type EnvVar = z.infer<typeof envVar>;
export type Volume = z.infer<typeof volume>;
export type VolumeMount = z.infer<typeof volumeMount>;
export type Container = z.infer<typeof container>;
export type PodSpec = z.infer<typeof podSpec>;
export type PodTemplate = z.infer<typeof podTemplate>;
