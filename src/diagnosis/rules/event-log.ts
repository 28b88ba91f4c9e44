import { OPT_OUT } from "../subjects/program.ts";
import type { Rule } from "./rule.ts";

const STARTING_THE_LOG = {
  within: /EventLoggingListener\.(start|<init>)/,
  when: { eventLogOwner: /operator/ },
  reason: "EventLogUnwritable",
} as const;

/** Before the rules for stores, whose remedies name fields that the operator's setting does not come from. */
export const EVENT_LOG: Rule[] = [
  {
    ...STARTING_THE_LOG,
    sign: "The image has no connector for the operator's event log",
    match: /^\S+Exception: (No FileSystem for scheme|Class \S+FileSystem not found)/,
    says: "the driver has no connector for the store that the operator sends event logs to",
    remedy: `Put the connector into {image}, or add it to spec.deps.packages; the connector for S3 is org.apache.hadoop:hadoop-aws:{hadoop}. ${OPT_OUT}`,
  },
  {
    ...STARTING_THE_LOG,
    sign: "The store for the operator's event log does not answer",
    match: /^\S+(Connect|ConnectTimeout|UnknownHost|NoRouteToHost|SocketTimeout|ApiCallTimeout)Exception\b/,
    says: "the store for event logs does not answer",
    remedy: `Check that the store of the chart's history.url is up, and check the store's endpoint in history.hadoopConf. ${OPT_OUT}`,
  },
  {
    ...STARTING_THE_LOG,
    sign: "The store for the operator's event log refuses the keys",
    match: /^\S+Exception: .*(Status Code: 40[13]|No AWS [cC]redentials)/,
    says: "the store for event logs refused the driver",
    remedy: `Check this namespace's copy of the Secret in the chart's history.secret, and that its keys may list and write the event logs' directory. A job with data in the same bucket writes its log with its own login. ${OPT_OUT}`,
  },
  {
    ...STARTING_THE_LOG,
    sign: "The claim for the operator's event log is not writable",
    match:
      /^\S+Exception: .*(chmod: |Can't create directory: file:|Mkdirs failed to create file:|\((Permission denied|Read-only file system|No space left on device)\))/,
    says: "the driver cannot write to the claim for event logs",
    remedy: `Check that the claim in the chart's history.claim has room, and that group 185 may write to the claim. A driver that runs as another user needs supplementalGroups: [185] in spec.driver.podSecurityContext. ${OPT_OUT}`,
  },
  {
    ...STARTING_THE_LOG,
    sign: "The operator's event log cannot be started for another cause",
    match: /^\S+(Exception|Error)\b/,
    says: "the event log could not be started",
  },
];
