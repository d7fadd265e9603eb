const searches = new WeakMap<Document, WeakMap<Element, Map<string, unknown>>>();

/** Promises that nothing in the document changes from now on, so that no search in it is made twice. */
export function markSnapshot(document: Document): void {
  searches.set(document, new WeakMap());
}

/** The result of `search` under `root`: a kept one in a snapshot, which the caller must not change, else a new one. */
export function remembered<Result>(root: Element, key: string, search: () => Result): Result {
  const roots = searches.get(root.ownerDocument);
  if (!roots) return search();
  const results = roots.get(root) ?? new Map<string, unknown>();
  roots.set(root, results);
  if (!results.has(key)) results.set(key, search());
  return results.get(key) as Result;
}
