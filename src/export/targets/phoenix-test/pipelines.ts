import * as ex from '../../builders/elixir';
import { isViewId, liveViewTest } from '../../builders/in-process/event-calls';
import { PageReads } from '../../builders/in-process/page-reads';
import { phoenixTest } from './calls';
import type { Picks } from './picks';
import type { Line, Tab } from './tab';

const { call, raw } = ex;

/** Prints the lines as pipelines: one for each run of a tab, and a variable for a session that is used again. `connStages` prepare a new conn. */
export function pipelines(all: Line[], picks: Picks, connStages: ex.Stage[]): ex.Statement[] {
  const lines = withPicks(
    all.filter((line) => !line.folded || line.savesPath),
    picks,
  );
  const runs = runsOf(lines, (line, last) => line.tab === last.tab && !last.savesPath);
  const names = namesOf([...new Set(lines.map(({ tab }) => tab))]);
  const started = new Set<Tab>();
  const sources = runs.map(([{ tab }]) => {
    const source = started.has(tab) ? tab : tab.parent;
    started.add(tab);
    return source;
  });
  const lastUse = new Map(sources.map((source, index) => [source, index]));

  return runs.flatMap((run, index): ex.Statement[] => {
    const [{ tab }] = run;
    const source = sources[index];
    const name = names.get(tab) ?? 'session';
    const head = source
      ? raw(names.get(source) ?? name)
      : tab.session === undefined
        ? raw('conn')
        : call('Phoenix.ConnTest.build_conn');
    const stages = [...(source ? [] : connStages), ...inViews(run)];
    const path = run.at(-1)?.savesPath;
    const isKept = path !== undefined || (lastUse.get(tab) ?? -1) > index;
    if (source === tab && !path && stages.every(({ kind }) => kind === 'comment')) return [...stages, ex.BLANK];
    const pipeline = stages.length === 1 ? ex.chain(head, stages) : ex.pipe(head, stages);
    return [
      isKept ? ex.match(name, pipeline) : pipeline,
      ex.BLANK,
      ...(path ? [ex.match(path, raw(`${name}.current_path`)), ex.BLANK] : []),
    ];
  });
}

/** Makes one line of each pick's. */
function withPicks(lines: Line[], picks: Picks): Line[] {
  const isSamePick = (line: Line, last: Line): boolean =>
    !!line.pick && line.pick.id === last.pick?.id && !last.savesPath;
  return runsOf(lines, isSamePick).flatMap((run) => {
    const { tab, pick, leaves, savesPath } = run.at(-1) as Line;
    return pick ? [{ tab, leaves, savesPath, stages: picks.stagesFor(pick, inViews(run)) }] : run;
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

function namesOf(tabs: Tab[]): Map<Tab, string> {
  const users = [...new Set(tabs.map(({ session }) => session))];
  const counts = new Map<string, number>();
  const names = tabs.map((tab): [Tab, string] => {
    const word =
      tab.session
        ?.toLowerCase()
        .replace(/[^a-z\d]+/g, '_')
        .replace(/^[_\d]+|_$/g, '')
        .slice(0, 30) ?? 'first';
    const user = users.length === 1 ? 'session' : `${word || 'other'}_session`;
    const count = (counts.get(user) ?? 0) + 1;
    counts.set(user, count);
    return [tab, count === 1 ? user : `${user}_${count}`];
  });
  return new Map(names);
}
