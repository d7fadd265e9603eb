import { isRecord } from '../locate/rows';
import type { Changes, ListChange } from './changes';
import { type Effect, type Effects, ends } from './effect';
import { isNamed, isTyped } from './items';
import { reorderedRuns, sortedRuns } from './order';
import type { Scene } from './scene';
import { isSavedRow, savedRow, valuesInRow } from './values';

/** How many rows are tried for one that a text can name. */
const MAX_CANDIDATES = 8;

/** What has happened to the rows of a list: which came, which went, and their order. */
export function listEffects(list: ListChange, changes: Changes, scene: Scene): Effects {
  if (scene.field === 'pick' && list.nows.length === 0) return { main: [], signs: [], closings: [] };
  const runs = reorderedRuns(list, changes);
  const order: Effect[] = runs.length > 0 ? [{ kind: 'rows_ordered', runs }] : [];
  const effects = isRequery(list, scene) ? requeried(list, order, scene) : [...edited(list, scene), ...order];
  return isBesideThePoint(list, scene)
    ? { main: [], signs: [], closings: effects }
    : { main: effects, signs: [], closings: [] };
}

/** A menu that closes takes its entries along. A list that changes by itself matters only where the person's rows do. */
function isBesideThePoint({ parent, added, removed, isWhole }: ListChange, scene: Scene): boolean {
  const { before, typed, actedOn, changesByItself } = scene;
  if (isWhole && removed.length > 0) return !removed.some((row) => isRecord(row, before));
  if (!parent || !changesByItself?.(parent)) return false;
  return !added.some((row) => isTyped(row, typed)) && !removed.some((row) => isNamed(row, actedOn, before));
}

/** The list shows another selection of rows, as after a search, a filter or a turn of the page, with none changed. */
function isRequery({ added, removed }: ListChange, scene: Scene): boolean {
  const { before, after, actedOn, writes, field } = scene;
  if (added.length + removed.length === 0 || removed.some((row) => isNamed(row, actedOn, before))) return false;
  const isAsked = !writes || field !== undefined || before.path.split('?')[1] !== after.path.split('?')[1];
  if (removed.length === 0) return isAsked && !added.some((row) => isSavedRow(row, scene));
  return isAsked || removed.length > 1 || !added.some((row) => isSavedRow(row, scene));
}

/** A row that is in, and one that is out. Rows that a sort has only pushed to another page are not out. */
function requeried(list: ListChange, order: Effect[], scene: Scene): Effect[] {
  const { parent, nows, added, removed } = list;
  if (order.length > 0 && nows.length === list.olds.length) return order;
  if (removed.length === 0) return [{ kind: 'row_added', rows: typedFirst(added, scene) }, ...order];
  const isSelfMade = nows.some((row) => isTyped(row, scene.typed));
  const runs = order.length > 0 || isSelfMade || added.length > 0 ? [] : sortedRuns(list, scene.after);
  return [
    { kind: 'row_shown', rows: typedFirst(nows, scene) },
    ...order,
    ...(runs.length > 0 ? [{ kind: 'rows_ordered' as const, runs }] : []),
    { kind: 'row_removed', rows: typedFirst(removed, scene), parent, neighbours: [] },
  ];
}

/** The rows that the step made or took away. Beside those, a row that only moves up from the next page is no effect. */
function edited(list: ListChange, scene: Scene): Effect[] {
  const { parent, added, removed } = list;
  const saved = savedRows(added, scene);
  const gone = removed.filter((row) => isNamed(row, scene.actedOn, scene.before));
  const effects = saved.map((row): Effect => savedRow(row, scene));
  if (gone.length > 0)
    return [...effects, { kind: 'row_removed', rows: gone, parent, neighbours: neighboursOf(gone, list, scene) }];
  if (saved.length > 0) return effects;
  const shown = list.isWhole ? [added] : ends(added).map((row) => [row]);
  return shown.flatMap((rows): Effect[] =>
    rows.length > 0 ? [{ kind: 'row_added', rows: typedFirst(rows, scene) }] : [],
  );
}

function savedRows(added: Element[], scene: Scene): Element[] {
  if (!scene.entered) return [];
  const named = added.filter((row) => isSavedRow(row, scene));
  return ends(named.length > 0 ? named : added.filter((row) => valuesInRow(row, scene).length > 0));
}

/** The rows that were there and still are. A flow that made its own row must not come to need any other. */
function neighboursOf(gone: Element[], { nows, added }: ListChange, scene: Scene): Element[] {
  const isSelfMade = gone.every((row) => isTyped(row, scene.typed));
  const kept = nows.filter((row) => !added.includes(row) && (!isSelfMade || isTyped(row, scene.typed)));
  return typedFirst(kept, scene);
}

/** A row that the person typed is one that the test makes itself. */
function typedFirst(rows: Element[], { typed }: Scene): Element[] {
  const own = typed?.length ? rows.filter((row) => isTyped(row, typed)) : [];
  return [...new Set([...own.slice(0, MAX_CANDIDATES), ...rows.slice(0, MAX_CANDIDATES)])];
}
