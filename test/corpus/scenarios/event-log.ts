// The store that the operator sends event logs to, when it is not there for the job.
import { OLD_S3_CONNECTOR, S3_CONNECTOR } from "../../../dev/cluster/maven.ts";
import { giveClaim, giveKeys, historyFlags, s3Values } from "../../support/history-stores.ts";
import { S3_KEYS } from "../../support/object-store.ts";
import { BOTH, OLD, withJars } from "../parts.ts";

const COMMON = { python: "spark.range(1).count()", alone: true, reason: "EventLogUnwritable" };
const NOWHERE = "http://127.0.0.1:9";

function onS3({ keys = S3_KEYS, endpoint = "", url = "", hasConnector = true } = {}) {
  return {
    operatorFlags: async ({ servers }) =>
      historyFlags({ ...s3Values(endpoint || (await servers.s3()).endpoint), ...(url && { url }) }),
    async spec({ space, version }) {
      await giveKeys(space, keys);
      if (!hasConnector) return { image: "firesteel.test/built-on-spark:1" };
      return withJars(OLD.includes(version) ? OLD_S3_CONNECTOR : S3_CONNECTOR);
    },
  };
}

const onClaim = { operatorFlags: () => historyFlags({ claim: "event-logs" }) };

export default {
  "event-log-store-down": {
    ...COMMON,
    ...onS3({ endpoint: NOWHERE }),
    on: BOTH,
    message: /the store for event logs does not answer/,
    remedy: /history\.hadoopConf.*spark\.eventLog\.enabled/,
  },
  "event-log-wrong-key": {
    ...COMMON,
    ...onS3({ keys: { ...S3_KEYS, secretKey: "wrong-horse" } }),
    on: BOTH,
    message: /the store for event logs refused the driver/,
    remedy: /history\.secret/,
  },
  "event-log-no-bucket": {
    ...COMMON,
    ...onS3({ url: "s3a://absent/events" }),
    message: /the event log could not be started/,
    remedy: /history values/,
  },
  "event-log-no-connector": {
    ...COMMON,
    ...onS3({ endpoint: NOWHERE, hasConnector: false }),
    message: /no connector/,
    remedy: /spec\.image.*hadoop-aws:3\.5\.0/,
  },
  "event-log-secret-missing": {
    ...COMMON,
    operatorFlags: () => historyFlags(s3Values(NOWHERE)),
    goesOn: true,
    message: /secret "event-logs" not found/,
    remedy: /history setting needs the Secret event-logs in every namespace/,
  },
  "event-log-claim-missing": {
    ...COMMON,
    ...onClaim,
    goesOn: true,
    message: /persistentvolumeclaim "event-logs" not found/,
    remedy: /history setting needs the claim event-logs in every namespace/,
  },
  "event-log-claim-of-another-user": {
    ...COMMON,
    ...onClaim,
    spec: ({ space }) => giveClaim(space),
    on: BOTH,
    message: /cannot write to the claim/,
    remedy: /supplementalGroups/,
  },
};
