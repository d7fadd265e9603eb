import type { Cell, DataRow, Email, FlowData } from '../../flow/data/data';
import { Rows, valuesOf } from '../../flow/data/rows';
import { isKind, mapTerm } from '../../flow/data/terms';
import type { Step } from '../../flow/step';
import * as ex from '../builders/elixir';
import { Clock } from './clock';
import { cellCode, type Context } from './context';
import { layOut, type Placed } from './layout';
import { Marks, type Meaning } from './marks';
import { aliaser, variablesFor } from './names';
import { type Plan, wholePlan } from './plan';
import { testSteps } from './test-steps';
import { cellsChecked, writeChecks } from './write-checks';
import { cellsOfLogins, loginStage } from './write-login';
import { fromContext, givenUser, writeRows } from './write-rows';

const { call, raw, string } = ex;

const OPENING_CALLS = ['visit', 'live', 'get', 'assert_path'];

/** Puts the users' logins into a test's body. Each is the stage that logs a conn in, in the order of first use. */
export type LogIn = (body: ex.Statement[], logins: { session?: string; stage: ex.Call }[]) => ex.Statement[];

/** The part of a test that comes from what the server did: rows and logins before the steps, and checks after them. */
export class Setup {
  readonly plan: Plan;
  /** For a target to print. */
  readonly steps: Step[];
  readonly rows: Rows;
  readonly placed: Placed[];
  readonly #marks: Marks;

  constructor(
    private readonly data: FlowData,
    private readonly recorded: Step[],
    plan?: Plan,
  ) {
    this.plan = plan ?? wholePlan(data, recorded);
    this.rows = new Rows(data);
    this.#marks = new Marks(recorded);
    this.steps = testSteps(recorded, data, this.rows, new Clock(data, recorded, this.plan.dates), this.#marks);
    const marked = this.#marks.all.flatMap(({ meaning }): Cell[] => ('cell' in meaning ? [meaning.cell] : []));
    const needed = [
      ...marked,
      ...cellsOfLogins(data, this.plan),
      ...data.passwords,
      ...cellsChecked(this.rows, this.plan.checks),
    ];
    this.placed = layOut(data, this.rows, this.plan, needed);
  }

  get callbacks(): string[] {
    return this.plan.login.kind === 'callback' ? [this.plan.login.name] : [];
  }

  unmark(text: string): string {
    return this.#marks.unmark(text);
  }

  /** The test's whole body, around what a target printed for the steps. */
  around(body: ex.Statement[], logIn: LogIn): ex.Statement[] {
    // Whether a row is bound depends on code that comes after it, so a first writing finds out which are.
    const used = new Set<DataRow>();
    const note = (row: DataRow): string => (used.add(row), 'row');
    for (let size = -1; size < used.size;) {
      size = used.size;
      this.#write(this.#context(note, used), body, logIn);
    }
    const user = givenUser(this.#context(note, used));
    const own = this.plan.login.kind === 'callback' ? this.plan.login.userKey : '';
    const bound = this.rows.all.filter((row) => used.has(row) && row !== user);
    const names = variablesFor(this.rows, bound, [own, ...wordsIn(body)]);
    const statements = this.#write(
      this.#context((row) => names.get(row) ?? own, used),
      body,
      logIn,
    );
    return user && used.has(user)
      ? statements.map((each, index, all) =>
          index === all.findIndex(isCode) ? ex.using(each as ex.Expr, ...(fromContext(own).uses ?? [])) : each,
        )
      : statements;
  }

  #context(variable: Context['variable'], used: Set<DataRow>): Context {
    const { data, rows, plan, recorded } = this;
    const timestamps: string[] = [];
    for (const { row, columns } of this.placed)
      mapTerm(
        columns.map((name) => valuesOf(row)[name] ?? null),
        (term) => (isKind(term, 'naive', 'utc') && timestamps.push(term.text), term),
      );
    const scopes = Object.values(plan.makers).flatMap((maker) => (maker.kind === 'call' ? maker.leading : []));
    const modules = [
      data.repo,
      ...data.tables.map(({ schema }) => schema),
      ...scopes.map((each) => ('scope' in each ? each.scope?.module : undefined)),
    ];
    const module = aliaser(modules.filter((name) => name !== undefined));
    return {
      data,
      steps: recorded,
      rows,
      plan,
      variable,
      isBound: (row) => used.has(row),
      module,
      clock: new Clock(data, recorded, plan.dates, timestamps),
    };
  }

  #write(context: Context, body: ex.Statement[], logIn: LogIn): ex.Statement[] {
    const fill = (node: ex.Statement): ex.Statement =>
      this.#withRoute(this.#marks.fill(node, (meaning) => writeMeaning(context, meaning)));
    const logins = this.data.logins.flatMap((login) => {
      const stage = loginStage(context, login);
      return stage ? [{ session: login.session, stage }] : [];
    });
    const steps = logIn(
      body.map((statement) => ex.mapTree(statement, fill)),
      logins,
    );
    const checks = writeChecks(context);
    return [...writeRows(context, this.placed), ex.BLANK, ...steps, ex.BLANK, ...checks];
  }

  #withRoute(node: ex.Statement): ex.Statement {
    if (!this.plan.verifiedRoutes || node.kind !== 'call' || !OPENING_CALLS.includes(node.name)) return node;
    const asRoute = (arg: ex.Expr): ex.Expr =>
      arg.kind === 'text' && /^"\/[^*]*$/.test(arg.text) ? { ...arg, text: `~p${arg.text}`, width: undefined } : arg;
    return { ...node, args: node.args.map(asRoute) };
  }
}

function isCode({ kind }: ex.Statement): boolean {
  return kind !== 'comment' && kind !== 'blank';
}

/** The names that the code uses, so that no row's variable takes one. */
function wordsIn(nodes: ex.Statement[]): string[] {
  return nodes.flatMap((node) => [
    ...(node.kind === 'text' && !/^(~\w)?["|]|:$/.test(node.text) ? (node.text.match(/[a-z_]\w*/g) ?? []) : []),
    ...(node.kind === 'fn' ? node.params : []),
    ...wordsIn(ex.childrenOf(node)),
  ]);
}

function writeMeaning(context: Context, meaning: Meaning): ex.Expr {
  if ('cell' in meaning) return cellCode(context, meaning.cell);
  return 'date' in meaning ? context.clock.day(meaning.date) : linkIn(meaning.email);
}

const emailedLink = ex.helper('emailed_link', [
  ex.defp(
    'emailed_link',
    ['address', 'subject', 'start'],
    [
      raw('assert_receive {:email, %{to: [{_, ^address} | _], subject: ^subject} = email}'),
      ex.match('body', raw('email.text_body || email.html_body')),
      ex.match('[link]', call('Regex.run', [raw(String.raw`~r/#{Regex.escape(start)}[^\s"'<>]*/`), raw('body')])),
      call('String.replace', [raw('link'), string('&amp;'), string('&')]),
    ],
  ),
]);

function linkIn({ to: [address = ''], subject, link }: Email): ex.Expr {
  return emailedLink([address, subject, link?.prefix ?? '/'].map(string));
}
