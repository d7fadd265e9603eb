const KEEP_URL_MS = 60_000;

/** Saves `content` in the browser's downloads folder. */
export function download(fileName: string, content: BlobPart): void {
  // With a text type, Chrome would add ".txt" to a name whose extension it does not know.
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEEP_URL_MS);
}
