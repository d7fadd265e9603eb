import {
  atom,
  bareCall,
  BLANK,
  block,
  boolean,
  comment,
  type Definition,
  type Expr,
  keywordPair,
  list,
  printElixir,
  raw,
  type Statement,
  string,
  using,
} from '../elixir';
import { definitionsFor } from '../elixir/definitions';
import { oneLine } from '../elixir/one-line';
import { introOf } from '../../intro';
import { camelize, slugOf, titlesOf } from '../../names';
import type { LogIn } from '../../setup';
import { logInConns } from '../../setup/log-in-conns';
import type { ExportTarget, Job, Settings } from '../../target';
import { truncateBytes } from '../../text';

const MAX_DESCRIBE_BYTES = 80;

export interface ExUnitTest {
  body: Statement[];
  /** The default is `test`. */
  macro?: string;
  /** The pattern for the test's context, such as `%{conn: conn}`. Leave it out if the body uses none. */
  context?: Expr;
  /** Lines just above the test, such as `@sessions 2`. */
  tags?: Statement[];
  /** What the module must hold besides what the body uses, such as `setup` callbacks. */
  uses?: Definition[];
  /** How the flow's users are logged in. The default is for a test that works on a `Plug.Conn`. */
  logIn?: LogIn;
}

export interface ExUnitTarget extends Omit<ExportTarget, 'language' | 'suffix' | 'print'> {
  /** The module's first lines. The default uses the project's case template. */
  header?(settings: Settings): Statement[];
  /** Lines that come before the flows' own `setup` callbacks. */
  setup?(settings: Settings): Statement[];
  test(job: Job, settings: Settings): ExUnitTest;
}

/** Makes a target of a printer of one test. Imports, attributes and helpers come from the code that uses them. */
export function exUnitTarget({ header = useCaseTemplate, setup, test, ...about }: ExUnitTarget): ExportTarget {
  const print = (jobs: Job[], settings: Settings): string => {
    const titles = titlesOf(jobs.map(({ flow }) => flow.name));
    const tests = jobs.map((job, index) => ({
      callbacks: [...new Set([...job.flow.setup, ...(job.setup?.callbacks ?? [])])],
      code: testBlock(job, titles[index] ?? '', test(job, settings)),
    }));
    // Recorded keys could clash with those of another test.
    const first = header({ ...settings, async: settings.async && !jobs.some((job) => job.setup?.plan.keepsKeys) });
    const code = [...(setup?.(settings) ?? []), BLANK, ...groupBySetup(tests)];
    const { directive, attribute, helper } = definitionsFor([...first, ...code]);
    const body = [...first, BLANK, ...directive, BLANK, ...attribute, BLANK, ...code, ...helper];
    const name = `${settings.webModule}.${camelize(slugOf(settings.name))}Test`;
    return printElixir([block('defmodule', [raw(name)], body)], settings.lineLength);
  };
  return { ...about, language: 'elixir', suffix: '_test.exs', print };
}

export function useCase(module: string, async: boolean): Statement {
  return bareCall('use', [raw(module)], { async: boolean(async) });
}

function useCaseTemplate(settings: Settings): Statement[] {
  return [useCase(settings.caseTemplate, settings.async)];
}

function testBlock(
  { flow, setup }: Job,
  title: string,
  { body: steps, macro = 'test', context, tags = [], uses = [], logIn }: ExUnitTest,
): Statement[] {
  const intro = setup ? [] : introOf(flow).map(comment);
  const sessions = [...new Set(flow.steps.map(({ session }) => session))];
  const body = setup ? setup.around(steps, logIn ?? logInConns(sessions)) : steps;
  const pattern = withRecords(context, definitionsFor(body).context as Expr[]);
  const head = [string(title), ...(pattern ? [pattern] : [])];
  return [BLANK, ...intro, ...tags, using(block(macro, head, body), ...uses)];
}

/** Adds to a context pattern the records that the test's body reads. */
function withRecords(pattern: Expr | undefined, records: Expr[]): Expr | undefined {
  if (records.length === 0) return pattern;
  if (pattern?.kind === 'operator') return { ...pattern, left: withRecords(pattern.left, records) ?? pattern.left };
  const pairs = records.map((record) => keywordPair(oneLine(record)?.text ?? '', record));
  return {
    kind: 'items',
    open: '%{',
    close: '}',
    items: [...(pattern?.kind === 'items' ? pattern.items : []), ...pairs],
  };
}

function groupBySetup(tests: { callbacks: string[]; code: Statement[] }[]): Statement[] {
  const groups = new Map<string, Statement[]>();
  for (const { callbacks, code } of tests) {
    const key = callbacks.join(', ');
    groups.set(key, [...(groups.get(key) ?? setupLine(callbacks)), ...code]);
  }
  if (groups.size === 1) return [...groups.values()].flat();
  const titles = titlesOf([...groups.keys()].map((key) => truncateBytes(`with ${key}`, MAX_DESCRIBE_BYTES)));
  return [...groups].flatMap(([key, code], index) =>
    key ? [block('describe', [string(titles[index] ?? key)], code)] : code,
  );
}

function setupLine(callbacks: string[]): Statement[] {
  const [first, ...rest] = callbacks.map(atom);
  return first ? [bareCall('setup', [rest.length > 0 ? list([first, ...rest]) : first])] : [];
}
