/**
 * Finds few of the items with which `works` holds, given that it holds with all. It halves its way to each item that
 * is needed, and prefers those that come first. After `tries` calls it keeps what it has not yet ruled out.
 */
export async function minimize<Item>(
  items: Item[],
  works: (kept: Item[]) => Promise<boolean>,
  tries: number,
): Promise<Item[]> {
  let kept = items;
  const drop = async (group: Item[]): Promise<void> => {
    if (group.length === 0 || tries-- <= 0) return;
    const rest = kept.filter((item) => !group.includes(item));
    if (await works(rest)) return void (kept = rest);
    if (group.length === 1) return;
    const half = Math.floor(group.length / 2);
    await drop(group.slice(half));
    await drop(group.slice(0, half));
  };
  await drop(items);
  return kept;
}
