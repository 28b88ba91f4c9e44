const START = ',"managedFields":[';
// Up to the first bracket outside a string. The entries hold no list, and if one ever does, nothing is cut.
const ENTRIES = /[^"[\]]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^"[\]]*)*\]/y;

/** Parses an object, or a watch event, without the API server's bookkeeping: half of the text, and most of the work. */
export function parseUnmanaged<T>(json: string): T {
  // Inside a string its quotes would be escaped. After the start of a spec, it is the user's.
  const start = json.indexOf(START);
  if (start < 0 || json.lastIndexOf('"spec":', start) >= 0) return JSON.parse(json);
  ENTRIES.lastIndex = start + START.length;
  return JSON.parse(ENTRIES.test(json) ? json.slice(0, start) + json.slice(ENTRIES.lastIndex) : json);
}
