// kubeflow/spark-operator starts a Connect server through a shell, so its manifests have variables in their properties.
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { driverVariables } from "./variables.ts";

const VARIABLE = /\$(?:\{([A-Za-z_]\w*)\}|\(([A-Za-z_]\w*)\)|([A-Za-z_]\w*))|\$/g;
/** A shell has these from the image, and Kubernetes cannot see them. */
const OF_THE_IMAGE = /^(HOME|HOSTNAME|PATH|PWD|JAVA_HOME|SPARK_HOME)$/;

export interface ServerProperty {
  key: string;
  origin: string;
  /** For the container's arguments, where Kubernetes fills the variables in. Unset if it has none that the pod has. */
  expanding: string | undefined;
  /** The value without those variables. */
  rest: string;
}

/** The properties that the SparkConnect's author wrote. */
export function serverProperties(job: Job, pod: PodDraft): ServerProperty[] {
  const has = driverVariables(job, pod);
  const nameInPod = (names: (string | undefined)[]): string | undefined => {
    const name = names.find(Boolean);
    // That operator gives the server this one.
    if (name === "POD_IP") return "SPARK_DRIVER_BIND_ADDRESS";
    return name && has(name) && !OF_THE_IMAGE.test(name) ? name : undefined;
  };
  const written = job.conf.settings().filter(([, { origin }]) => /^spec\.(sparkConf|hadoopConf)/.test(origin));
  return written.map(([key, { value, origin }]) => {
    const rest = value.replace(VARIABLE, (text, a, b, c) => (nameInPod([a, b, c]) ? "" : text));
    const expanding = value.replace(VARIABLE, (text, a, b, c) => {
      const name = nameInPod([a, b, c]);
      return name ? `$(${name})` : `$${text}`;
    });
    return { key, origin, rest, expanding: rest === value ? undefined : expanding };
  });
}
