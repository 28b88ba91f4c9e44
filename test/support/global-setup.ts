import { installCrds, kubectl, TEST_LABEL } from "./kube.ts";

export const setup = installCrds;

/** Deleting a namespace costs the API server a hundred requests, so that waits until no test needs the time. */
export async function teardown() {
  await kubectl(["delete", "namespaces", "--selector", TEST_LABEL, "--wait=false"]);
}
