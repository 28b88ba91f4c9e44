// What kubectl makes of a scalar. Its YAML is 1.1, where `yes` is a boolean, with Go's numbers and without dates.

type ScalarValue = string | number | boolean | null;

const WORDS = new Map<string, ScalarValue>([
  ..."y Y yes Yes YES true True TRUE on On ON".split(" ").map((word) => [word, true] as const),
  ..."n N no No NO false False FALSE off Off OFF".split(" ").map((word) => [word, false] as const),
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
]);

const NOT_FINITE = /^([-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$/;
const PREFIXED = /^([-+]?)(0x[\da-f]+|0o?[0-7]+|0b[01]+)$/i;
const DECIMAL = /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i;

/** Of a scalar without quotes or tag. NaN stands for the numbers that JSON lacks. */
function readPlain(text: string): ScalarValue {
  const word = WORDS.get(text);
  if (word !== undefined) return word;
  if (NOT_FINITE.test(text)) return Number.NaN;
  if (!/^[-+.\d]/.test(text)) return text;
  const digits = text.replaceAll("_", "");
  const [, sign, prefixed] = PREFIXED.exec(digits) ?? [];
  const whole = Number(prefixed?.replace(/^0(?=\d)/, "0o"));
  if (whole < 2 ** 64) return sign === "-" ? -whole : whole;
  return DECIMAL.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : text;
}

const TYPE_OF_TAG = new Map([
  ["int", "number"],
  ["float", "number"],
  ["bool", "boolean"],
  ["null", "object"],
]);

/** NaN if kubectl refuses it. */
export function readScalar(source: string, tag: string): ScalarValue {
  if (tag === "?") return readPlain(source);
  const name = tag.replace("tag:yaml.org,2002:", "");
  if (name === "binary") return Buffer.from(source, "base64").toString();
  if (!TYPE_OF_TAG.has(name)) return source;
  const value = readPlain(source);
  return typeof value === TYPE_OF_TAG.get(name) ? value : Number.NaN;
}
