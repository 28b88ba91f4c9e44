import { Minimatch } from "minimatch";

/** With *, **, ? and [a-z]. A star also matches a leading dot, and braces are text, as in a template's {{name}}. */
export function toMatcher(glob: string): (path: string) => boolean {
  const pattern = new Minimatch(glob, { dot: true, nobrace: true, nocomment: true, noext: true, nonegate: true });
  return (path) => pattern.match(path);
}
