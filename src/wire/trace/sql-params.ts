const NAME = /\b(\w+)["`]?/.source;
const COMPARED = new RegExp(
  `${NAME}\\)?(?:::\\w+)?\\s*(?:<>|[!<>]?=|[<>]|I?LIKE|IN)\\s*(?:\\w+\\()?\\(?\\$(\\d+)`,
  'gi',
);
const INSERT = /^\s*INSERT INTO [^(]+\(([^)]*)\)\s*VALUES\s*((?:\([^)]*\),?\s*)+)/i;

/**
 * The column that each param is written to or compared with, by its index from 0. It reads the forms that Ecto
 * prints for PostgreSQL, MySQL and SQLite, which no one parser takes.
 */
export function paramColumns(statement: string): Map<number, string> {
  const sql = numbered(statement);
  const columns = new Map(Array.from(sql.matchAll(COMPARED), ([, name = '', n]) => [Number(n) - 1, name]));
  const [, list = '', rows = ''] = INSERT.exec(sql) ?? [];
  const names = list.split(',').map((name) => name.replace(/\W/g, ''));
  for (const [, row = ''] of rows.matchAll(/\(([^)]*)\)/g)) {
    row.split(',').forEach((cell, index) => {
      const n = /\$(\d+)/.exec(cell)?.[1];
      if (n) columns.set(Number(n) - 1, names[index] ?? '');
    });
  }
  return columns;
}

function numbered(sql: string): string {
  let count = 0;
  return /\$\d/.test(sql) ? sql : sql.replace(/\?(\d*)/g, (_mark, n: string) => `$${n || ++count}`);
}
