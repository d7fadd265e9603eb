import * as ex from '../../builders/elixir';
import { isViewId, liveViewTest } from '../../builders/in-process/event-calls';
import { PageReads } from '../../builders/in-process/page-reads';
import { phoenixTest } from './calls';
import type { Line, Seat } from './seat';

const { call, raw } = ex;

/** Prints the lines as pipelines: one for each run of a seat, and a variable for a session that is used again. */
export function pipelines(all: Line[]): ex.Statement[] {
  const lines = all.filter((line) => !line.folded || line.savesPath);
  const runs = runsOf(lines, (line, last) => line.seat === last.seat && !last.savesPath);
  const names = namesOf([...new Set(lines.map(({ seat }) => seat))]);
  const started = new Set<Seat>();
  const sources = runs.map(([{ seat }]) => {
    const source = started.has(seat) ? seat : seat.parent;
    started.add(seat);
    return source;
  });
  const lastUse = new Map(sources.map((source, index) => [source, index]));

  return runs.flatMap((run, index): ex.Statement[] => {
    const [{ seat }] = run;
    const source = sources[index];
    const name = names.get(seat) ?? 'session';
    const head = source
      ? raw(names.get(source) ?? name)
      : seat.session === undefined
        ? raw('conn')
        : call('Phoenix.ConnTest.build_conn');
    const stages = inViews(run);
    const path = run.at(-1)?.savesPath;
    const isKept = path !== undefined || (lastUse.get(seat) ?? -1) > index;
    if (source === seat && !path && stages.every(({ kind }) => kind === 'comment')) return [...stages, ex.BLANK];
    const pipeline = stages.length === 1 ? ex.chain(head, stages) : ex.pipe(head, stages);
    return [
      isKept ? ex.match(name, pipeline) : pipeline,
      ex.BLANK,
      ...(path ? [ex.match(path, raw(`${name}.current_path`)), ex.BLANK] : []),
    ];
  });
}

/** After `within` a nested LiveView, the session stays on the child. `tap` goes on with the parent. */
function inViews(lines: Line[]): ex.Stage[] {
  const viewsOf = (line: Line): string => line.views?.join() ?? '';
  return runsOf(lines, (line, last) => viewsOf(line) === viewsOf(last) && !(last.views && last.leaves)).flatMap(
    (run) => {
      const { views = [] } = run[0];
      const stays = !run.at(-1)?.leaves;
      return views.reduceRight((inner, view, depth) => [inView(view, inner, depth === 0 && stays)], inScopes(run));
    },
  );
}

function inView(selector: string, stages: ex.Stage[], returns: boolean): ex.Stage {
  const wrap = (body: ex.Expr): ex.Stage => call(returns ? 'tap' : 'then', [body]);
  if (isViewId(selector))
    return returns ? wrap(ex.pipeFn('session', [within(selector, stages)])) : within(selector, stages);
  const html = liveViewTest('render', [raw('session.view')]);
  const reads = new PageReads({ files: {}, floki: false, html, response: html });
  const id = ex.operator(
    ex.string('#'),
    '<>',
    reads.variable({ key: 'child_id', value: '', css: selector, attribute: 'id' }),
  );
  return wrap(
    ex.fn(['session'], [...reads.setup, phoenixTest('within', [raw('session'), id, ex.pipeFn('session', stages)])]),
  );
}

/** Neighbours with one scope share a `within`. It ends where the page changes, as it would still apply on the next. */
function inScopes(lines: Line[]): ex.Stage[] {
  return runsOf(lines, (line, last) => line.within === last.within && !last.leaves).flatMap((run) => {
    const [{ within: scope, inline }] = run;
    const stages = run.flatMap((line) => line.stages);
    if (scope === undefined) return stages;
    return run.length === 1 && inline ? inline : [within(scope, stages)];
  });
}

function within(scope: string, stages: ex.Stage[]): ex.Stage {
  return phoenixTest('within', [ex.selector(scope), ex.pipeFn('session', stages)]);
}

function runsOf(lines: Line[], continues: (line: Line, last: Line) => boolean): [Line, ...Line[]][] {
  const runs: [Line, ...Line[]][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    const last = run?.at(-1);
    if (run && last && continues(line, last)) run.push(line);
    else runs.push([line]);
  }
  return runs;
}

function namesOf(seats: Seat[]): Map<Seat, string> {
  const users = [...new Set(seats.map(({ session }) => session))];
  const counts = new Map<string, number>();
  const names = seats.map((seat): [Seat, string] => {
    const word =
      seat.session
        ?.toLowerCase()
        .replace(/[^a-z\d]+/g, '_')
        .replace(/^[_\d]+|_$/g, '')
        .slice(0, 30) ?? 'first';
    const user = users.length === 1 ? 'session' : `${word || 'other'}_session`;
    const count = (counts.get(user) ?? 0) + 1;
    counts.set(user, count);
    return [seat, count === 1 ? user : `${user}_${count}`];
  });
  return new Map(names);
}
