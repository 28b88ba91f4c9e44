// What seems to be missing, where the spec hides it or has brought it already. To install it would not help.
import { isStockImage } from "../../spark/model/images.ts";
import { CONF_DIR } from "../../spark/pod/config-and-secrets.ts";
import { FILES_DIR } from "../../spark/pod/upload.ts";
import { fill } from "../rules/placeholders.ts";
import {
  type Advisor,
  type Failure,
  fieldOf,
  lacksClass,
  missingModule,
  type Mount,
  mountOf,
  mountsOf,
  orElse,
  pathsIn,
  placeOf,
  SAYS_ABSENT,
  variableOf,
} from "./setup.ts";

const JARS = "/opt/spark/jars";
const SPARKS_JARS_ARE_GONE =
  /org\.apache\.spark\.(launcher\.Main|\S+\.KubernetesExecutorBackend)\b|Failed to find Spark jars/;
const OF_THE_IMAGE = /^\/(opt\/(spark\/(bin|python|jars)|java)|usr|bin)\//;
const HOLDS_PACKAGES = /\/(site|dist)-packages\/?$|^\/usr(\/local)?(\/lib(\/python[\d.]+)?)?\/?$/;
const NO_COMMAND = /: (command )?not found|env: .*No such file|Cannot run program "[^/"]+"/;
const NO_LIBRARY = /UnsatisfiedLinkError|cannot open shared object/;

function unhide({ path, field }: Mount, more = ""): string {
  return `The volume at ${path} hides what the image has there. Give it a directory of its own in ${field}${more}.`;
}

const underAMount: Advisor = (failure) => {
  const { role, words, reason } = failure;
  const over = (path: string): Mount | undefined => mountOf(failure, role, path);
  const module = missingModule(failure);
  const jars = over(JARS);
  if (jars && SPARKS_JARS_ARE_GONE.test(words)) return unhide(jars, ", and list its jars in spec.deps.jars");
  const pyspark = /^(pyspark|py4j)\b/.test(module ?? "") && over("/opt/spark/python/lib");
  if (pyspark) return unhide(pyspark);
  const packages = module && mountsOf(failure, role).find(({ path }) => HOLDS_PACKAGES.test(path));
  const mayHide = packages || (lacksClass(failure) && jars);
  if (mayHide) return orElse(unhide(mayHide), failure);
  const isOfTheSpec = reason === "FileNotFound" || reason === "InterpreterMissing";
  const paths = SAYS_ABSENT.test(words) ? pathsIn(words).filter((path) => isOfTheSpec || OF_THE_IMAGE.test(path)) : [];
  // Python names itself before the file that it cannot open.
  const mount = paths.map(over).findLast((each) => each && each.path !== FILES_DIR);
  if (mount === undefined) return undefined;
  return `${unhide(mount)}${isOfTheSpec ? " If the file is to come from that volume, correct its name or put it there." : ""}`;
};

const mountedAlready: Advisor = (failure) => {
  const { role, reason, words, remedy } = failure;
  if (reason !== "StorageDenied" || !remedy?.startsWith("Mount a volume")) return undefined;
  const mount = pathsIn(words)
    .map((path) => mountOf(failure, role, path))
    .find(Boolean);
  return (
    mount &&
    `The volume at ${mount.path} is closed to the pod's user. Set spec.${role}.podSecurityContext.fsGroup. A hostPath or an NFS share ignores that, so open its directory to that user.`
  );
};

const underSparksOwnMount: Advisor = ({ role, words, spec }) =>
  role === "driver" && !spec.sparkConfigMap && SAYS_ABSENT.test(words) && words.includes(`${CONF_DIR}/`)
    ? `A volume of Spark's hides the image's ${CONF_DIR} in the driver. Keep the file in another directory, or give it in spec.sparkConfigMap.`
    : undefined;

const behindAVariable: Advisor = (failure) => {
  const { role, words, reason } = failure;
  const replaced = (name: string, isCause: (value: string) => boolean, way: string): string | undefined => {
    const variable = variableOf(failure, role, name);
    return variable && isCause(variable.value ?? "") ? `${placeOf(variable)} replaces the image's. ${way}` : undefined;
  };
  const lacksPrograms = (value: string): boolean =>
    reason === "InterpreterMissing" || !/(^|:)(\/usr)?\/bin\/?(:|$)/.test(value);
  const isLookedIn = (value: string): boolean => value !== "" && SAYS_ABSENT.test(words) && words.includes(value);
  const remove = "Remove it, or give it a directory that the image has.";
  const path = replaced(
    "PATH",
    (value) => NO_COMMAND.test(words) && lacksPrograms(value),
    "Write out the image's directories in it too, such as /usr/local/bin:/usr/bin:/bin, since nothing expands $PATH there.",
  );
  return (
    (path && orElse(path, failure)) ??
    replaced("JAVA_HOME", isLookedIn, remove) ??
    replaced("SPARK_HOME", isLookedIn, remove) ??
    replaced("PYTHONHOME", () => missingModule(failure) !== undefined, remove)
  );
};

/** An official image has none of these. */
const behindASearchPath: Advisor = (failure) => {
  const { spec, role, words } = failure;
  if (isStockImage(spec[role].image ?? spec.image)) return undefined;
  const names = [
    ...(missingModule(failure) ? ["PYTHONPATH"] : []),
    ...(NO_LIBRARY.test(words) ? ["LD_LIBRARY_PATH"] : []),
    ...(lacksClass(failure) ? ["SPARK_DIST_CLASSPATH", "SPARK_EXTRA_CLASSPATH"] : []),
  ];
  const variable = names.map((name) => variableOf(failure, role, name)).find(Boolean);
  if (variable === undefined) return undefined;
  const advice = `${placeOf(variable)} replaces the image's. If the image sets one, write out its entries there too.`;
  return orElse(advice, failure);
};

/** The settings that pick the interpreter, the one that wins first. */
function interpreterOf(failure: Failure): { place: string; value: string } | undefined {
  const { conf, role } = failure;
  const owners = role === "driver" ? ["driver", ""] : [""];
  const properties = owners.flatMap((owner) => {
    const key = ["spark.pyspark", owner, "python"].filter(Boolean).join(".");
    const place = fieldOf(conf, key);
    return place ? { place, value: conf.get(key) ?? "" } : [];
  });
  // The driver tells the executors which Python to start.
  const variables = owners.flatMap((owner) => {
    const variable = variableOf(
      failure,
      "driver",
      ["PYSPARK", owner.toUpperCase(), "PYTHON"].filter(Boolean).join("_"),
    );
    return variable ? { place: placeOf(variable), value: variable.value ?? "" } : [];
  });
  return [...properties, ...variables][0];
}

const inAnotherPython: Advisor = (failure) => {
  const { conf, reason, words, placeholders } = failure;
  const chosen = interpreterOf(failure);
  const isOwn = chosen !== undefined && !/^(\/usr\/bin\/)?python3$/.test(chosen.value);
  if (reason === "InterpreterMissing" && isOwn && words.includes(`"${chosen.value}"`))
    return fill(
      `${chosen.place} names a Python that is not there on {where}. Correct its path, or remove it to use the image's.`,
      placeholders,
    );
  if (missingModule(failure) === undefined) return undefined;
  if (isOwn)
    return `The job runs on the Python that ${chosen.place} names. Install the module for that one, or list it in spec.deps.pyFiles.`;
  const alias = conf
    .list("spark.archives")
    .map((uri) => /#(\w*env\w*)$/.exec(uri)?.[1])
    .find(Boolean);
  return (
    alias &&
    `Spark unpacks the environment in spec.deps.archives, and does not use it by itself. Set spark.pyspark.python to ./${alias}/bin/python in spec.sparkConf.`
  );
};

const listedAlready: Advisor = (failure) => {
  const [module] = missingModule(failure)?.split(".") ?? [];
  const fileOf = (key: string): string | undefined =>
    failure.conf
      .list(key)
      .map((uri) => uri.replace(/[?#].*/, "").replace(/.*\//, ""))
      .find((name) => name.split(/[.-]/)[0] === module);
  const [listed, plain] = [fileOf("spark.submit.pyFiles"), fileOf("spark.files")];
  if (listed?.endsWith(".zip"))
    return `${listed} is in spec.deps.pyFiles, and Python looks only at its top. Pack it so that ${module} itself is there, and no directory above it or only its contents.`;
  if (listed && /\.(tar\.gz|tgz)$/.test(listed))
    return `Python cannot import from ${listed}. List a .zip of the package in spec.deps.pyFiles instead.`;
  return !listed && plain && /\.(py|zip|egg)$/.test(plain)
    ? `${plain} is in spec.deps.files, which are not on Python's path. Move it to spec.deps.pyFiles.`
    : undefined;
};

export const HIDDEN: Advisor[] = [
  behindAVariable,
  underAMount,
  mountedAlready,
  underSparksOwnMount,
  listedAlready,
  inAnotherPython,
  behindASearchPath,
];
