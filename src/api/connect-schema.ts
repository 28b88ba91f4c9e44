import * as z from "zod";
import type { ApplicationMetadata } from "./application.ts";
import { networkPolicySchema } from "./network-policy-schema.ts";
import { anyObject, embedded, podTemplate, text, textMap } from "./pod-schema.ts";
import { executorSchema } from "./role-schema.ts";
import { specSchema } from "./spec-schema.ts";
import { condition, optionalText, statusSchema, time } from "./status-schema.ts";

const role = z.object({
  cores: executorSchema.shape.cores.describe("Spark's cores, and the CPU request. Default 1."),
  memory: executorSchema.shape.memory,
  template: podTemplate
    .optional()
    .describe("A PodTemplateSpec to start from. Its Spark container's image wins over spec.image."),
});

const service = embedded("Service", {
  metadata: z
    .looseObject({ name: text.optional(), labels: textMap.optional(), annotations: textMap.optional() })
    .optional(),
  spec: anyObject.optional(),
});

export const connectSpecSchema = z
  .object({
    sparkVersion: text.min(1).describe("The Spark version of the image."),
    ...specSchema.pick({ image: true, sparkConf: true, sparkConfFrom: true, hadoopConf: true, dynamicAllocation: true })
      .shape,
    networkPolicy: networkPolicySchema,
    server: role
      .extend({
        service: service
          .optional()
          .describe(
            "A Service to start from. Its selector is replaced. One that leaves the cluster has the ports that it lists, or else 15002; the ports of any other are replaced. Default name <name>-server.",
          ),
      })
      .describe(
        "The server's pod. Its service account, from its template or the operator's default, must be allowed to manage pods.",
      ),
    executor: role
      .extend({ instances: z.int32().min(0).optional().describe("The number of executors. Default 1.") })
      .describe("The executors' pods."),
  })
  .describe("The server to keep running.");

export const connectStatusSchema = z
  .object({
    state: optionalText("Ready, NotReady, or Failed if the first spec is refused or the server was killed."),
    server: z
      .object({
        podName: optionalText("The server's pod."),
        podIp: optionalText("That pod's address."),
        serviceName: optionalText("The Service for clients."),
      })
      .optional()
      .describe("Where to find the server."),
    executors: z
      .record(z.string(), z.int())
      .optional()
      .describe("How many executors there are, by their phase in lower case."),
    diagnosis: statusSchema.shape.diagnosis,
    startTime: time.nullable().optional().describe("When the operator first saw it."),
    lastUpdateTime: time.nullable().optional().describe("When this status last changed."),
    observedGeneration: statusSchema.shape.observedGeneration,
    conditions: z
      .array(condition)
      .optional()
      .describe(
        "ServerPodReady and Ready are always there. Reconciling, Stalled and HasWarnings are there while they are true.",
      ),
  })
  .describe("What the operator has observed. Only the operator writes it.");

export type ConnectSpec = z.infer<typeof connectSpecSchema>;
export type ConnectStatus = z.infer<typeof connectStatusSchema>;

export interface Connect {
  metadata: ApplicationMetadata;
  spec: unknown;
  status?: ConnectStatus;
}
