import { underscore } from '../export/names';
import type { Argument, Callable, LoginWay, Maker } from '../export/setup/plan';
import type { FlowData, Table } from '../flow/data/data';
import type { Support, SupportFunction } from '../server/ops';

const MAX_FUNCTIONS = 3;

type Call = Extract<Maker, { kind: 'call' }>;

/**
 * The project's functions that may make a row of the table, the likeliest first. They are found by the schema's own
 * name and by what they take. Only a run shows which of them does.
 */
export function makersFor(table: Table, data: FlowData, support: Support): Maker[] {
  if (!table.schema) return [];
  const noun = nounOf(table);
  const longer = data.tables.map(nounOf).filter((other) => other !== noun && holdsWords(other, noun));
  const named = support.functions
    .filter(({ name }) => holdsWords(name, noun) && !longer.some((other) => holdsWords(name, other)))
    .sort(
      (one, other) =>
        one.name.split('_').length - other.name.split('_').length || other.params.length - one.params.length,
    );
  const factories = factoriesFor(noun, named, support);
  const fixtures = named
    .filter(({ name }) => !name.endsWith('_factory'))
    .flatMap((each) => fixtureFor(each, table, data, support) ?? []);
  const hasLinks = Object.values(table.columns).some(({ parent }) => parent?.association);
  const variantsOf = (call: Call): Call[] => [
    call,
    ...(call.attributes === 'keywords' ? [{ ...call, attributes: 'map' as const }] : []),
    ...(hasLinks && call.attributes !== 'none'
      ? [{ ...call, links: call.links === 'key' ? ('association' as const) : ('key' as const) }]
      : []),
  ];
  return [...factories, ...fixtures].slice(0, MAX_FUNCTIONS).flatMap(variantsOf);
}

/** ExMachina's `insert(:book, …)`, and the `insert!(:book, …)` of Ecto's guide. */
function factoriesFor(noun: string, named: SupportFunction[], { functions }: Support): Call[] {
  const inserts = functions.filter(({ name, params }) => /^insert!?$/.test(name) && params.length === 2);
  return inserts.flatMap(({ module, name }): Call[] => {
    const usesFactories = functions.some((each) => each.module === module && each.name.endsWith('_factory'));
    const factory = named.find((each) => each.module === module && each.name.endsWith('_factory'));
    const atom = usesFactories ? factory?.name.replace(/_factory$/, '') : noun;
    return atom
      ? [{ kind: 'call', module, name, leading: [{ atom }], attributes: 'keywords', links: 'association' }]
      : [];
  });
}

/** A function whose parameters are parents of the row, and then its attributes. */
function fixtureFor(
  { module, name, params }: SupportFunction,
  table: Table,
  data: FlowData,
  support: Support,
): Call | undefined {
  const passed = params.map((param) => argumentFor(param.name, table, data, support));
  const last = params.at(-1);
  const takesAttributes = last !== undefined && !passed.at(-1) && last.name !== 'conn';
  const leading = takesAttributes ? passed.slice(0, -1) : passed;
  if (!leading.every((argument) => argument !== undefined)) return undefined;
  return { kind: 'call', module, name, leading, attributes: takesAttributes ? 'keywords' : 'none', links: 'key' };
}

function argumentFor(param: string, table: Table, data: FlowData, { scopes }: Support): Argument | undefined {
  const links = Object.entries(table.columns).flatMap(([column, { parent }]) => {
    const other = data.tables.find(({ name }) => name === parent?.table);
    return other ? [{ column, noun: nounOf(other), names: [parent?.association, column.replace(/_id$/, '')] }] : [];
  });
  const link = links.find(({ names }) => names.includes(param)) ?? links.find(({ noun }) => noun === param);
  if (link) return { parent: link.column };
  const scoped = links.flatMap(({ column, noun }) =>
    scopes
      .filter(
        (scope) => holdsWords(param, underscore(scope.module.split('.').at(-1) ?? '')) && holdsWords(scope.name, noun),
      )
      .map((scope): Argument => ({ parent: column, scope })),
  );
  return scoped[0];
}

/** The functions that take a conn and a user. */
export function loginHelpersFor(data: FlowData, support: Support): LoginWay[] {
  const user = data.tables.find(({ name }) => name === data.rows.find(({ id }) => id === data.logins[0]?.user)?.table);
  if (!user) return [];
  const takesUser = ({ params }: SupportFunction): boolean =>
    params.length >= 2 && params[0]?.name === 'conn' && params.slice(2).every(({ isOptional }) => isOptional);
  const rank = ({ name, params }: SupportFunction): number =>
    Number(params[1]?.name === nounOf(user)) * 2 + Number(holdsWords(name, nounOf(user)));
  const helpers = support.functions.filter(takesUser).sort((one, other) => rank(other) - rank(one));
  return helpers.slice(0, MAX_FUNCTIONS).map(({ module, name }: Callable) => ({ kind: 'helper', module, name }));
}

export function nounOf({ schema, name }: Table): string {
  return underscore(schema?.split('.').at(-1) ?? name);
}

function holdsWords(name: string, words: string): boolean {
  return `_${name.replace(/[!?]$/, '')}_`.includes(`_${words}_`);
}
