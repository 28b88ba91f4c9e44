// The names by which an install is made, and found again.
import { GROUP, PLURAL } from "../../api/names.ts";

/** In chart.json. The chart puts the jobs' account into `default`. */
export const PLACEHOLDER = {
  namespace: "blank-namespace",
  jobAccount: "blank-job-account",
  jobNamespace: "default",
  sparkImage: "blank-spark-image",
};

export const CONTROLLER = "firesteel-controller";
export const JOB_ACCOUNT = "firesteel-spark";
export const APPLICATION_CRD = `${PLURAL}.${GROUP}`;

export const NAME_LABEL = "app.kubernetes.io/name";
export const VERSION_LABEL = "app.kubernetes.io/version";
export const COMPONENT_LABEL = "app.kubernetes.io/component";
/** The component of helm/templates/removal-rbac.yaml. */
export const REMOVAL = "removal";
export const MANAGED_BY_LABEL = "app.kubernetes.io/managed-by";
export const MANAGER = "firesteel-install";
/** Selects all that `firesteel install` has made. */
export const INSTALLED = `${MANAGED_BY_LABEL}=${MANAGER}`;
/** On each ConfigMap that holds a part of the program: that program's digest. */
export const PROGRAM_LABEL = "firesteel.dev/program";
/** On the applications' CRD, so that it lasts as long as they do: what the install gives jobs, as JSON. */
export const RECORD_ANNOTATION = "firesteel.dev/installed";

export const PROPERTIES_KEY = "spark-defaults.conf";
export const PROPERTIES_DIGEST_FLAG = "--default-properties-sha256";
export const IMAGE_PROPERTY = "spark.kubernetes.container.image";
export const SPARK_IMAGE = "apache/spark:4.3.0";
export const NODE_IMAGE = "node:24-slim";
