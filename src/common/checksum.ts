/** FNV-1a, which is not for secrecy. Web Crypto is asynchronous, and missing on pages that are not secure contexts. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 0;
}

/** Saved tests carry these, so the result must never change. */
export function checksum(text: string): string {
  return hashOf(text).toString(16).padStart(8, '0');
}
