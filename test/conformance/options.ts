// The words that listed and generated cases are written in.

export const K = "spark.kubernetes";
export const JAR = ["--class", "com.example.Main", "local:///opt/app/main.jar"];
export const PY = ["local:///opt/app/main.py"];
export const PYTHON = { type: "Python", mainClass: undefined, mainApplicationFile: PY[0] };

export const conf = (properties) =>
  Object.entries(properties).flatMap(([key, value]) => ["--conf", `${key}=${String(value)}`]);
export const prefixed = (prefix, properties) =>
  Object.fromEntries(Object.entries(properties).map(([key, value]) => [prefix + key, value]));
/** A case that only sets properties. */
export const properties = (sparkConf, more = {}) => ({ spec: { sparkConf }, flags: conf(sparkConf), ...more });
export const volume = (typeAndName, settings) => prefixed(`${K}.driver.volumes.${typeAndName}.`, settings);

export function argumentsOf({ flags = [] as string[], program = JAR }) {
  return [...flags, ...program];
}
