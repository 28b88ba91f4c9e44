// The Java and shell that pods run. The build bundles their files as text.

/** What stands above the first blank line is for readers, javac and ShellCheck, and stays out of the pod. */
export function withoutHeader(source: string): string {
  return source.slice(source.indexOf("\n\n") + 1);
}

export function bash(script: string, ...words: string[]): string[] {
  return ["bash", "-c", withoutHeader(script).trim(), ...words];
}
