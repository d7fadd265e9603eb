/** A name as SQL, whatever it holds. Values never go into SQL text: they are parameters. */
export function quoteName(...parts: (string | undefined)[]): string {
  return parts.flatMap((part) => (part === undefined ? [] : `"${part.replaceAll('"', '""')}"`)).join('.');
}
