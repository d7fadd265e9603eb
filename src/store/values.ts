import { database, write } from './database';

/** Small things that `storage.local` cannot hold, such as a directory handle. */
export async function readValue<Value>(key: string): Promise<Value | undefined> {
  return (await database.values.get(key))?.value as Value | undefined;
}

export async function writeValue(key: string, value: unknown): Promise<void> {
  await write(async () => (value === undefined ? database.values.delete(key) : database.values.put({ key, value })));
}
