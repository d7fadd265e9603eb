/** Short enough to read in a flow file. `crypto.randomUUID` is missing on pages that are not secure contexts. */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => (byte % 36).toString(36)).join('');
}
