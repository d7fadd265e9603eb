import {
  bareCall,
  BLANK,
  type Call,
  childrenOf,
  type Definition,
  keywordPair,
  list,
  raw,
  type Statement,
} from './syntax';

/** What a module must hold around `code` to compile, and no more, since anything unused is a warning. */
export function definitionsFor(code: Statement[]): Record<Definition['section'], Statement[]> {
  const definitions = new Map<string, Definition>();
  const imports = new Map<string, Set<string> | 'all'>();
  const noteImport = ({ from, name, args, keywords }: Call, piped: boolean): void => {
    if (!from) return;
    const known = imports.get(from.module) ?? new Set<string>();
    const arity = args.length + Number(keywords.length > 0) + Number(piped);
    imports.set(from.module, from.only && known !== 'all' ? known.add(`${name}/${arity}`) : 'all');
  };
  const visit = (node: Statement, piped = false): void => {
    if (node.kind === 'comment' || node.kind === 'blank') return;
    if (node.kind === 'call') noteImport(node, piped);
    for (const definition of node.uses ?? []) {
      const key = `${definition.section} ${definition.name}`;
      if (definitions.has(key)) continue;
      definitions.set(key, definition);
      definition.code.forEach((statement) => visit(statement));
    }
    childrenOf(node).forEach((child, index) => visit(child, node.kind === 'pipe' && index > 0));
  };
  code.forEach((statement) => visit(statement));

  const inSection = (wanted: Definition['section']): Definition[] =>
    [...definitions.values()].filter(({ section }) => section === wanted);
  const directives = inSection('directive').sort((a, b) => (a.name < b.name ? -1 : 1));
  const importLines = [...imports].sort(([a], [b]) => (a < b ? -1 : 1)).map((entry) => importLine(...entry));
  return {
    directive: [...importLines, BLANK, ...directives.flatMap((definition) => definition.code)],
    attribute: inSection('attribute').flatMap((definition) => definition.code),
    context: inSection('context').map(({ name }) => raw(name)),
    helper: inSection('helper').flatMap((definition) => [BLANK, ...definition.code]),
  };
}

function importLine(module: string, functions: Set<string> | 'all'): Statement {
  if (functions === 'all') return bareCall('import', [raw(module)]);
  const pairs = [...functions].sort().map((entry) => {
    const [name = '', arity = ''] = entry.split('/');
    return keywordPair(name, raw(arity));
  });
  return bareCall('import', [raw(module)], { only: list(pairs) });
}
