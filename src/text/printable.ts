// Text of a job, a file or a cluster must not be able to command a terminal, or to pass for other text.

/** What a terminal obeys, what reorders or breaks a line unseen, and what is no character. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Cs}\u2028-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;
const ESCAPE = "\x1b";
const COLOUR = new RegExp(String.raw`${ESCAPE}\[[\d;:]*m`, "g");

export function isPrintable(text: string): boolean {
  return text.search(UNPRINTABLE) < 0;
}

export function replaceUnprintable(text: string, replace: (character: string) => string): string {
  return text.replace(UNPRINTABLE, replace);
}

/** For a message. Colours go, a carriage return ends its line, and the rest shows as U+FFFD. */
export function printable(text: string): string {
  if (isPrintable(text)) return text;
  return replaceUnprintable(text.replace(COLOUR, "").replace(/\r+\n?/g, "\n"), () => "\uFFFD");
}

/** As JSON and YAML both spell it. */
function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** For data, which must keep its value. `JSON.stringify` escapes only the controls below the space. */
export function printableJson(value: unknown, indent?: number): string {
  return replaceUnprintable(JSON.stringify(value, undefined, indent), escapeCharacter);
}
