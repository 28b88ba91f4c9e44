// Our three kinds, each as the application that the operator would make of it.
import * as z from "zod";
import { connectSpecSchema } from "../../api/connect-schema.ts";
import { LABEL, MAX_NAME_LENGTH, ROLES } from "../../api/names.ts";
import { embedded } from "../../api/pod-schema.ts";
import { APPLICATION, CONNECT, type Resource, SCHEDULE } from "../../api/resources.ts";
import { scheduleSpecSchema } from "../../api/schedule-schema.ts";
import { specSchema } from "../../api/spec-schema.ts";
import { serverApplication } from "../../connect/decide/objects.ts";
import { serverName, serverServices, withConnectSettings } from "../../connect/decide/services.ts";
import { inServerWords } from "../../connect/decide/words.ts";
import type { Server } from "../../exposure/decide/server.ts";
import { parseWith } from "../../input/parse.ts";
import type { Problem } from "../../input/problem.ts";
import { inScheduleWords } from "../../input/schedule-words.ts";
import { type Shape, shapeOf } from "../../input/shapes.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import { readTiming } from "../../schedule/decide/reading.ts";
import { withMeantField } from "../../spark/checks/meant-fields.ts";
import type { SubmitRequest } from "../../spark/model/job.ts";
import { templateContainer } from "../../spark/model/pod-draft.ts";
import { isMap } from "../../text/json.ts";

type Metadata = SubmitRequest["app"];

export interface Unwrapped {
  /** Of the fields that only this kind has. */
  problems: Problem[];
  application?: { metadata: Metadata; spec: unknown };
  /** What this kind owns itself, and adds to the ways to its server. */
  own?: { objects: Wanted[]; complete(server: Server): Server };
  /** Puts a problem of that application as this kind has its fields. */
  inOwnWords: (problem: Problem) => Problem;
}

export interface Kind extends Resource {
  /** As `kubectl explain` takes it. */
  shortName: string;
  maxNameLength: number;
  shape: Shape;
  unwrap(metadata: Metadata, spec: unknown): Unwrapped;
}

const timingSchema = scheduleSpecSchema.omit({ template: true });

function manifestShape(spec: z.ZodType): Shape {
  const any = z.unknown();
  return shapeOf(z.object({ apiVersion: any, kind: any, metadata: embedded("ObjectMeta", {}), spec, status: any }));
}

function rewording(change: (text: string) => string): Unwrapped["inOwnWords"] {
  return ({ path, message }) => ({ path: change(path), message: change(message) });
}

function findTimingProblems(spec: unknown): Problem[] {
  const timing = parseWith(timingSchema, spec, "spec");
  return (timing.ok ? readTiming(timing.value) : timing).problems ?? [];
}

function unwrapSchedule(metadata: Metadata, spec: unknown): Unwrapped {
  const labels = { ...metadata.labels, [LABEL.scheduleName]: metadata.name };
  return {
    problems: findTimingProblems(spec),
    application: isMap(spec) ? { metadata: { ...metadata, labels }, spec: spec["template"] } : undefined,
    inOwnWords: inScheduleWords,
  };
}

function unwrapConnect(metadata: Metadata, given: unknown): Unwrapped {
  const spec = parseWith(connectSpecSchema, given, "spec");
  if (!spec.ok) {
    const inOwnWords = rewording(inServerWords);
    return { problems: spec.problems.map((problem) => inOwnWords(withMeantField(problem, given))), inOwnWords };
  }
  const unstored = { resourceVersion: "", generation: 1, creationTimestamp: "" };
  const connect = { metadata: { ...unstored, ...metadata }, spec: spec.value };
  const app = serverApplication(connect, spec.value);

  // The application has each template's Spark container first.
  const withGivenOrder = (text: string): string =>
    text.replace(/\b(driver|executor)(\.template\.spec\.containers)\[(\d+)\]/g, (_, name, list, digits) => {
      const role = ROLES.find((each) => each === name) ?? "driver";
      const { template } = role === "driver" ? spec.value.server : spec.value.executor;
      const main = Math.max(template?.spec?.containers?.indexOf(templateContainer(template, role) ?? {}) ?? 0, 0);
      const index = Number(digits);
      return `${role}${list}[${index === 0 ? main : index <= main ? index - 1 : index}]`;
    });
  return {
    problems: [],
    application: { metadata: { ...metadata, ...app.metadata }, spec: JSON.parse(JSON.stringify(app.spec)) },
    own: {
      objects: [app, ...serverServices(connect, spec.value)],
      complete: (server) => withConnectSettings(server, spec.value),
    },
    inOwnWords: rewording((text) => inServerWords(withGivenOrder(text))),
  };
}

export const KINDS: Kind[] = [
  {
    ...APPLICATION,
    shortName: "sparkapp",
    maxNameLength: MAX_NAME_LENGTH,
    shape: manifestShape(specSchema),
    unwrap: (metadata, spec) => ({ problems: [], application: { metadata, spec }, inOwnWords: (problem) => problem }),
  },
  {
    ...SCHEDULE,
    shortName: "scheduledsparkapp",
    maxNameLength: MAX_NAME_LENGTH,
    shape: manifestShape(scheduleSpecSchema),
    unwrap: unwrapSchedule,
  },
  {
    ...CONNECT,
    shortName: "sparkconn",
    maxNameLength: MAX_NAME_LENGTH - serverName("").length,
    shape: manifestShape(connectSpecSchema),
    unwrap: unwrapConnect,
  },
];
