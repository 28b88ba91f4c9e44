/** What Kubernetes makes of a container's argument that refers to no variable. */
export function unescapeExpansion(text: string): string {
  return text.replaceAll("$$", () => "$");
}
