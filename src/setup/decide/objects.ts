// The chart's objects, with an install's settings in their placeholders.
import { crds } from "../../api/crd.ts";
import { writeProperties } from "../../spark/conf/properties.ts";
import { fieldsOf } from "../../text/json.ts";
import chart from "./chart.json" with { type: "json" };
import { type Deployment, type Named, titleOf } from "./model.ts";
import {
  APPLICATION_CRD,
  PLACEHOLDER,
  MANAGED_BY_LABEL,
  MANAGER,
  PROPERTIES_DIGEST_FLAG,
  PROPERTIES_KEY,
  RECORD_ANNOTATION,
} from "./names.ts";
import { carryingProgram, type Program, programParts } from "./program.ts";
import { sha256Of } from "./record.ts";
import type { Settings } from "./settings.ts";

export interface Objects {
  crds: Named[];
  /** The jobs' account and its rights, in each of their namespaces. */
  forJobs: Named[];
  /** What the Deployment needs comes before it. */
  operator: Named[];
}

const CRD = "CustomResourceDefinition";
const CHART = JSON.stringify(chart.objects);

/** Apart from CRDs. */
export function installedKinds(): Omit<Named, "metadata">[] {
  const kinds = new Map(chart.objects.map(({ apiVersion, kind }) => [kind, { apiVersion, kind }]));
  return [...kinds.values()].filter(({ kind }) => kind !== CRD);
}

function filled({ namespace, account, sparkImage }: Settings, jobNamespace: string): Named[] {
  const placeholders = new Map([
    [PLACEHOLDER.namespace, namespace],
    [PLACEHOLDER.jobNamespace, jobNamespace],
  ]);
  return JSON.parse(CHART, (key, value: unknown) => {
    if (typeof value !== "string") return value;
    if (key === "namespace") return placeholders.get(value);
    return value.replace(PLACEHOLDER.jobAccount, () => account.name).replace(PLACEHOLDER.sparkImage, () => sparkImage);
  });
}

/** Where the chart has the object, which filling in the placeholders would hide. */
function isForJobs(_: Named, at: number): boolean {
  return chart.objects[at]?.metadata.namespace === PLACEHOLDER.jobNamespace;
}

function labelled(object: Named): Named {
  const labels = { ...object.metadata.labels, [MANAGED_BY_LABEL]: MANAGER };
  return { ...object, metadata: { ...object.metadata, labels } };
}

function completeCrd(crd: Named, settings: Settings): Named & { spec: unknown } {
  const { version, account, sparkImage, properties, takenOverAt } = settings;
  const { name, annotations } = crd.metadata;
  const record = name === APPLICATION_CRD && {
    [RECORD_ANNOTATION]: JSON.stringify({ version, account, sparkImage, properties, takenOverAt }),
  };
  const { spec } = fieldsOf(crds()[name.split(".")[0] ?? ""]);
  return { ...crd, metadata: { ...crd.metadata, annotations: { ...annotations, ...record } }, spec };
}

function propertiesFile({ properties }: Settings): string {
  return writeProperties(Object.entries(properties));
}

function completeArgs(args: string[], settings: Settings): string[] {
  const digest = `${PROPERTIES_DIGEST_FLAG}=${sha256Of(propertiesFile(settings))}`;
  return args
    .filter((arg) => settings.account.isDefault || !arg.startsWith("--default-service-account="))
    .map((arg) => (arg.startsWith(PROPERTIES_DIGEST_FLAG) ? digest : arg))
    .concat(settings.takenOverAt ? [`--taken-over-at=${settings.takenOverAt}`] : []);
}

function completeDeployment(deployment: Named & Deployment, settings: Settings, program?: Program): Named & Deployment {
  const { metadata, spec: given } = deployment.spec.template;
  const containers = given.containers.map((main) => ({
    ...main,
    image: settings.image,
    args: completeArgs(main.args ?? [], settings),
  }));
  const pod = { ...given, containers };
  const template = { metadata, spec: program ? carryingProgram(pod, program, settings.isOpenShift) : pod };
  return { ...deployment, spec: { ...deployment.spec, template } };
}

export function isDeployment(object: Named): object is Named & Deployment {
  return object.kind === "Deployment";
}

/** `program` is needed if the settings carry it. */
export function objectsOf(settings: Settings, program: Program | undefined): Objects {
  const own = filled(settings, "").filter((object, at) => !isForJobs(object, at));
  const parts = program ? programParts(program, settings.namespace) : [];
  const data = { [PROPERTIES_KEY]: propertiesFile(settings) };
  const needed = own
    .filter((object) => object.kind !== CRD && !isDeployment(object))
    .map((object) => (object.kind === "ConfigMap" ? { ...object, data } : object));
  const deployments = own.filter(isDeployment).map((each) => completeDeployment(each, settings, program));
  return {
    crds: own.filter(({ kind }) => kind === CRD).map((crd) => labelled(completeCrd(crd, settings))),
    forJobs: settings.account.namespaces.flatMap((name) => filled(settings, name).filter(isForJobs).map(labelled)),
    operator: [...needed, ...parts, ...deployments].map(labelled),
  };
}

export function namespaceObject(name: string): Named {
  return { apiVersion: "v1", kind: "Namespace", metadata: { name } };
}

/** Without those that someone else has made, and without a binding to such a Role, which may grant anything. */
export function withoutForeign(forJobs: Named[], foreign: Named[]): Named[] {
  const titles = new Set(foreign.map(titleOf));
  return forJobs.filter(
    (each) => ![each.kind, each.kind.replace("Binding", "")].some((kind) => titles.has(titleOf({ ...each, kind }))),
  );
}
