/** Copies data, with `replace` asked first about every part. What it replaces is not entered. */
export function mapDeep<Data>(data: Data, replace: (part: unknown, key: string) => unknown, key = ''): Data {
  const replaced = replace(data, key);
  if (replaced !== data || typeof data !== 'object' || data === null) return replaced as Data;
  if (Array.isArray(data)) return data.map((item: unknown) => mapDeep(item, replace, key)) as Data;
  return Object.fromEntries(Object.entries(data).map(([name, part]) => [name, mapDeep(part, replace, name)])) as Data;
}
