// What an operator that stops must let go of, because no other replica will come for it.
import type { Deployment } from "./model.ts";
import { flagOf } from "./operators.ts";

/** The operator's flags that say what it serves. */
export interface Reach {
  namespaces?: string[];
  namespaceSelector?: string;
}

/** A reach, with the namespaces that its selector matches now. */
export interface Served extends Reach {
  selected: string[];
}

/** One namespace, or all but some. */
export interface Area {
  namespace?: string;
  except?: string[];
}

export interface Leaving {
  areas: Area[];
  /** The namespaces in which the right to release jobs is needed no more. Undefined is the ClusterRole. */
  grants: (string | undefined)[];
}

export function reachOf(deployment: Deployment): Reach {
  const namespaces = flagOf(deployment, "--namespaces")?.split(",");
  return {
    namespaces: namespaces?.map((name) => name.trim().replace('""', "")),
    namespaceSelector: flagOf(deployment, "--namespace-selector") || undefined,
  };
}

function servesAll({ namespaces = [], namespaceSelector }: Reach): boolean {
  return namespaces.includes("") || (namespaces.length === 0 && !namespaceSelector);
}

function namesOf({ namespaces = [], selected }: Served): string[] {
  return [...new Set([...namespaces, ...selected])];
}

/** As the chart gives them. */
function grantsOf(reach: Reach): Leaving["grants"] {
  return servesAll(reach) || reach.namespaceSelector ? [undefined] : [...new Set(reach.namespaces)];
}

function areasLeft(own: Served, next: Served | undefined): Area[] {
  if (next && servesAll(next)) return [];
  const except = next ? namesOf(next) : [];
  if (servesAll(own)) return [{ except }];
  return namesOf(own).flatMap((namespace) => (except.includes(namespace) ? [] : [{ namespace }]));
}

/** `next` is what its Deployment serves now, unless that has been removed. */
export function planLeaving(own: Served, next: Served | undefined): Leaving {
  const needed = next ? grantsOf(next) : [];
  return { areas: areasLeft(own, next), grants: grantsOf(own).filter((grant) => !needed.includes(grant)) };
}
