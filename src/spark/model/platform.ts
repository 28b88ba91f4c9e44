// What an installation sets for all of its jobs, apart from Spark properties.
import type { Peer } from "../../api/network-policy-schema.ts";

export interface Platform {
  enableUiService: boolean;
  enableDriverPdb: boolean;
  ingressUrlFormat?: string;
  ingressClassName?: string;
  ingressTls?: object[];
  ingressAnnotations?: Record<string, string>;
  /** With it, HTTPRoutes take the place of Ingresses. */
  gateway?: { namespace?: string; name: string; sectionName?: string };
  /** Clients of every Connect and Thrift server, beside those of its own namespace. */
  serverPeers?: Peer[];
  enableBatchScheduler: boolean;
  defaultBatchScheduler?: string;
  /** With none, any name but volcano and yunikorn counts as one. */
  kubeSchedulerNames?: string[];
  /** For jobs that name none anywhere. A default property would outrank a template's. */
  defaultImage?: string;
  /** For drivers that name none. */
  defaultServiceAccount?: string;
  /** For applications that do not say. */
  defaultFastStart?: boolean;
  /** The history server's URL, as the operator reaches it. */
  historyServer?: string;
  /** The same for browsers, where that is another. */
  historyPublicUrl?: string;
  /** Where that server reads event logs. Without it, jobs say themselves where they write them. */
  eventLogDir?: string;
  /** What a driver needs to write there: Hadoop's settings, a Secret's keys, a claim. */
  eventLogConf?: Record<string, string>;
  /** The cluster gives each pod a user from its namespace's range, and refuses any other. */
  openshift?: boolean;
}

export const DEFAULT_PLATFORM: Platform = { enableUiService: true, enableDriverPdb: true, enableBatchScheduler: true };
