// What the life cycle reads from a spec at every step.
import * as z from "zod";
import type { Application } from "../../api/application.ts";
import { specSchema } from "../../api/spec-schema.ts";
import type { Demand } from "../../job/demand.ts";
import { type Defaults, resolveJob } from "../../job/resolve.ts";

export function orUnset<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return schema.optional().catch(undefined).optional();
}

// Each is read by itself, so that a mistake elsewhere in the spec does not stop a suspension or a TTL.
const { shape } = specSchema;
const controlsSchema = z
  .object({
    restartPolicy: orUnset(shape.restartPolicy),
    supervise: orUnset(shape.supervise),
    suspend: orUnset(shape.suspend),
    // One that cannot be read must not let the operator's default delete the application.
    timeToLiveSeconds: shape.timeToLiveSeconds.catch(Infinity).optional(),
    startDeadlineSeconds: orUnset(shape.startDeadlineSeconds),
    activeDeadlineSeconds: orUnset(shape.activeDeadlineSeconds),
    onStreamFailure: orUnset(shape.onStreamFailure),
    readyWhen: orUnset(shape.readyWhen),
    master: orUnset(shape.master),
    mode: orUnset(shape.mode),
    batchScheduler: orUnset(shape.batchScheduler),
    sparkConf: orUnset(shape.sparkConf),
    driver: shape.driver.unwrap().pick({ podName: true }).catch({}),
    executor: shape.executor.unwrap().pick({ deleteOnTermination: true }).catch({}),
  })
  .catch({ driver: {}, executor: {} });

export type Controls = z.infer<typeof controlsSchema>;

/** They hold for as long as the spec does, so the operator keeps them in the application's record. */
export class SpecFacts {
  readonly app: Application;
  readonly controls: Controls;
  readonly #defaults: Defaults;
  #demand: Demand | undefined;

  constructor(app: Application, defaults: Defaults) {
    this.app = app;
    this.controls = controlsSchema.parse(app.spec);
    this.#defaults = defaults;
  }

  /** Only a running driver needs it. */
  get demand(): Demand {
    return (this.#demand ??= resolveJob(this.app, this.#defaults).demand());
  }
}
