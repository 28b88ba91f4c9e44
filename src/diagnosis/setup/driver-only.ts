// Executors that fail for want of something which only the driver was given.
import { javaOptionsOf } from "../../spark/conf/java-options.ts";
import { templateContainer } from "../../spark/model/pod-draft.ts";
import { FILES_DIR, KEYS_DIR } from "../../spark/pod/upload.ts";
import {
  type Advisor,
  type Failure,
  fieldOf,
  lacksClass,
  missingModule,
  type Mount,
  mountOf,
  orElse,
  pathsIn,
  placeOf,
  SAYS_ABSENT,
  type Variable,
  variablesOf,
} from "./setup.ts";

const MAX_NAMED = 3;
const READS_A_VARIABLE = /\bgetenv\b|\benviron\b|<frozen os>|<clinit>/;
const GOT_NOTHING = /NullPointerException|NoSuchElementException|KeyError|NoneType|\bNone\b/;
/** Libraries read these by themselves, and do not name them when they fail. */
const READ_BY_LIBRARIES: [variable: RegExp, failure: RegExp][] = [
  [/^PYTHONPATH$/, /No module named/],
  [/^LD_LIBRARY_PATH$/, /UnsatisfiedLinkError|cannot open shared object/],
  [/^AWS_/, /credentials|Status Code: 403|specify a region/i],
  [/^(GOOGLE_APPLICATION_CREDENTIALS|AZURE_)/, /credential/i],
  [/^HADOOP_USER_NAME$/, /Permission denied: user=/],
  [/^(SSL_CERT_|REQUESTS_CA_BUNDLE)/, /CERTIFICATE_VERIFY_FAILED/],
  [/^https?_proxy$/i, /URLError|ConnectionError|ConnectTimeout/],
];
const SEND_THE_FILE =
  "Each pod has its own files. To read that one, list it in spec.deps.files, and call SparkFiles.get with its name inside the task.";

const forExecutors = (field: string): string =>
  field.replace("kubernetes.driverEnv.", "executorEnv.").replace(".driver.", ".executor.");

function namesIn(words: string): Set<string> {
  return new Set(words.split(/[^\w.-]+|\.(?!\w)/));
}

function driversOwnMount(failure: Failure, paths: string[]): Mount | undefined {
  return paths
    .filter((path) => mountOf(failure, "executor", path) === undefined)
    .map((path) => mountOf(failure, "driver", path))
    .find(Boolean);
}

function mountItToo({ path, field }: Mount): string {
  // `submit` has made that mount, for the files that it sent along.
  if (path === FILES_DIR || path === KEYS_DIR) return SEND_THE_FILE;
  const place = field.startsWith("spec.sparkConf") ? "with the same properties for executor as for driver" : "";
  return `Only the driver has a volume at ${path}. Mount it ${place || `in ${forExecutors(field)}`} too.`;
}

function driversOwnVariables(failure: Failure): Variable[] {
  const theirs = variablesOf(failure, "executor").map(({ name }) => name);
  return variablesOf(failure, "driver").filter(({ name }) => !theirs.includes(name));
}

function setThemToo(failure: Failure, all: Variable[], verb = "Set"): string | undefined {
  const variables = all.slice(0, MAX_NAMED);
  if (variables.length === 0) return undefined;
  const names = variables.map(({ name }) => name).join(" and ");
  const places = variables.map(({ name, field }) => placeOf({ name, field: forExecutors(field) })).join(" and ");
  const mount = driversOwnMount(
    failure,
    variables.flatMap(({ value = "" }) => value.split(":")),
  );
  const advice = `Only the driver has the variable${variables.length > 1 ? "s" : ""} ${names}. ${verb} ${places} too.`;
  return mount ? `${advice} ${mountItToo(mount)}` : advice;
}

const ofMount: Advisor = (failure) => {
  const { spec, conf, words } = failure;
  // Spark leaves a local: file to each pod, and Python or Java does not say where it has looked.
  const listed = [
    ...(missingModule(failure) ? conf.list("spark.submit.pyFiles") : []),
    ...(lacksClass(failure)
      ? [spec.mainApplicationFile, ...conf.list("spark.jars")].filter((uri) => uri.endsWith(".jar"))
      : []),
  ];
  const named = SAYS_ABSENT.test(words) || /Mkdirs failed|Permission denied/.test(words) ? pathsIn(words) : [];
  const sure = driversOwnMount(failure, named);
  if (sure) return mountItToo(sure);
  const likely = driversOwnMount(failure, pathsIn(listed.filter((uri) => uri.startsWith("local:")).join(" ")));
  return likely && orElse(mountItToo(likely), failure);
};

const ofVariable: Advisor = (failure) => {
  const { words } = failure;
  const mentioned = namesIn(words);
  const isNeeded = ({ name }: Variable): boolean =>
    mentioned.has(name) || READ_BY_LIBRARIES.some(([variable, sign]) => variable.test(name) && sign.test(words));
  const advice = setThemToo(failure, driversOwnVariables(failure).filter(isNeeded));
  return advice && orElse(advice, failure);
};

const ofClassPath: Advisor = (failure) => {
  const { conf } = failure;
  const field = fieldOf(conf, "spark.driver.extraClassPath");
  if (!field || conf.has("spark.executor.extraClassPath") || !lacksClass(failure)) return undefined;
  const mount = driversOwnMount(failure, conf.get("spark.driver.extraClassPath")?.split(":") ?? []);
  const advice = `Only the driver has the class path of ${field}. Set spark.executor.extraClassPath in spec.sparkConf too.`;
  return orElse(mount ? `${advice} ${mountItToo(mount)}` : advice, failure);
};

const ofSystemProperty: Advisor = ({ conf, words }) => {
  const [own = [], theirs = []] = (["driver", "executor"] as const).map((role) =>
    javaOptionsOf(conf, role).flatMap(({ word }) => /^-D([\w.-]+)/.exec(word)?.[1] ?? []),
  );
  const mentioned = namesIn(words);
  const name = own.find((each) => mentioned.has(each) && !theirs.includes(each));
  return name && `Only the driver has the option -D${name}. Add it to spec.executor.javaOptions too.`;
};

/** The exception names no variable of the spec's, so this only goes where there is nothing else to say. */
const ofUnnamedVariable: Advisor = (failure) => {
  const { spec, remedy, text, words } = failure;
  if (remedy || !READS_A_VARIABLE.test(text) || !GOT_NOTHING.test(words)) return undefined;
  const [sources = 0, theirs = 0] = (["driver", "executor"] as const).map(
    (role) => (spec[role].envFrom ?? templateContainer(spec[role].template, role)?.envFrom)?.length ?? 0,
  );
  if (sources > theirs)
    return "Only the driver has the variables of spec.driver.envFrom. If the task reads one, repeat that in spec.executor.envFrom.";
  // It names one that the driver has not got either.
  return /^KeyError: '/m.test(words)
    ? undefined
    : setThemToo(failure, driversOwnVariables(failure), "If the task needs that, set");
};

const ofLocalFile: Advisor = (failure) => {
  const { remedy, words } = failure;
  const isOpening = /^(FileNotFoundError|java\.io\.FileNotFoundException: .*\(No such file)/m.test(words);
  const isOnAMount = pathsIn(words).some((path) => mountOf(failure, "executor", path));
  return remedy === undefined && isOpening && !isOnAMount ? SEND_THE_FILE : undefined;
};

export const DRIVER_ONLY: Advisor[] = [
  ofMount,
  ofVariable,
  ofClassPath,
  ofSystemProperty,
  ofUnnamedVariable,
  ofLocalFile,
];
