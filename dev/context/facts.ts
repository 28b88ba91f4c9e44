/** On whatever a test makes outside a namespace, and on its namespaces. */
export const TEST_LABEL = "firesteel.test/made-by-a-test";

/** Holds the facts below as JSON, when the tests run with `--context`. */
export const CONTEXT_VARIABLE = "FIRESTEEL_TEST_CONTEXT";

export interface ContextFacts {
  context: string;
  /** A file with that context alone. */
  kubeconfig: string;
  /** Where pods and the API server reach a server of a test's. */
  hostIP: string;
  nodeName: string;
  /** The node's, such as containerd://2.1.3. */
  runtime: string;
  /** Such as 1.34. */
  version: string;
}
