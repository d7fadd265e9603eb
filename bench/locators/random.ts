export interface Random {
  below(limit: number): number;
  chance(share: number): boolean;
  pick<Item>(items: Item[]): Item;
}

/** A linear congruential generator, which is enough to choose edits. Equal seeds give equal runs. */
export function seeded(seed: string): Random {
  let state = [...seed].reduce((hash, char) => Math.imul(hash ^ char.charCodeAt(0), 16_777_619), 2_166_136_261);
  const next = () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  const below = (limit: number) => Math.floor(next() * limit);
  return { below, chance: (share) => next() < share, pick: (items) => items[below(items.length)] };
}
