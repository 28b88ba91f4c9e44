// A race inside the API server, which no test can time. A stand-in gives its answer.
import { expect, test } from "vitest";
import { actOnPod } from "../../../src/application/effects/removal.ts";

const metadata = { namespace: "jobs", name: "app-driver", uid: "1" };
const pod = { metadata: { ...metadata, resourceVersion: "7" }, spec: { containers: [] } };
const answering = (answer) => ({ patch: async () => pod, delete: async () => answer });

test.for(["delete", "abandon"])(
  "%s: a pod that its node removes in the middle of the request is gone",
  async (verb) => {
    expect(await actOnPod(answering({ ...pod, metadata }), { verb, pod })).toBeUndefined();
    expect(await actOnPod(answering(pod), { verb, pod })).toEqual(pod);
  },
);
