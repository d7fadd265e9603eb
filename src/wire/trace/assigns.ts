import { isSameJson } from '../../common/json';
import { REMOVED } from '../../secrets/names';
import type { OwnerChanges } from './events';
import { isCollection, type Value } from './value';

export type Assign = OwnerChanges['changed'][number];

export interface Owner {
  module: string;
  assigns: ReadonlyMap<string, Assign>;
}

/** The assigns in a process, by cid. The view itself has the cid 0. */
export type Held = ReadonlyMap<number, Owner>;

/** One side is undefined for what was added or removed. */
export interface Difference {
  /** Such as `book.tags[0].name`. */
  path: string;
  before: Value | undefined;
  after: Value | undefined;
}

/** A value that differs in more places than this is shown whole. */
const MAX_DIFFERENCES = 8;

export function changedOwner(owner: Owner | undefined, { module, changed, removed }: OwnerChanges): Owner {
  const assigns = new Map(owner?.assigns);
  for (const name of removed) assigns.delete(name);
  for (const assign of changed) assigns.set(assign.name, assign);
  return { module, assigns };
}

export function heldIn(owners: OwnerChanges[]): Held {
  return new Map(owners.map((owner) => [owner.cid, changedOwner(undefined, owner)]));
}

export function ownersOf(held: Held): OwnerChanges[] {
  return Array.from(held, ([cid, { module, assigns }]) => ({
    cid,
    module,
    changed: [...assigns.values()],
    removed: [],
  }));
}

/** Where an assign that the server reported as changed differs. Nothing, if it went back to what it was. */
export function assignDifferences(name: string, before: Value | undefined, after: Value | undefined): Difference[] {
  const found = differences(name, before, after);
  const whole = [{ path: name, before, after }];
  if (found.length > 0) return found.length > MAX_DIFFERENCES ? whole : found;
  const isPartlyUnseen = !isSameJson(before, after) || JSON.stringify(after ?? '').includes(REMOVED);
  return isPartlyUnseen ? whole : [];
}

function differences(path: string, before: Value | undefined, after: Value | undefined): Difference[] {
  if (!isCollection(before) || !isCollection(after) || before.type !== after.type || before.left !== after.left)
    return isSameJson(withoutRest(before), withoutRest(after)) ? [] : [{ path, before, after }];
  const [old, now] = [new Map(before.items), new Map(after.items)];
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((key) =>
    differences(/^[a-z_]/i.test(key) ? `${path}.${key}` : `${path}[${key}]`, old.get(key), now.get(key)),
  );
}

/** Each report stores a cut part anew, under another id. */
function withoutRest(value: Value | undefined): Value | undefined {
  return typeof value === 'object' ? { ...value, rest: undefined } : value;
}
