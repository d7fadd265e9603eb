import { clip } from '../../common/units';
import type { Check } from './checks';
import type { DataRow, FlowData } from './data';
import { Rows } from './rows';
import { isKind, showTerm, termText } from './terms';

const MAX_TEXT = 60;

/** What one row of the table is called: `order item` for the schema `Shop.OrderItem`. */
export function nounOf(rows: Rows, row: DataRow): string {
  const { schema, name } = rows.tableOf(row);
  return schema
    ? (schema.split('.').at(-1) ?? '').replace(/(?<=[a-z\d])[A-Z]/g, ' $&').toLowerCase()
    : `row of ${name}`;
}

/** `the book "Amber Lantern"`. It holds text from the database, so show it only as text. */
export function rowPhrase(rows: Rows, row: DataRow): string {
  const cell = rows.labelOf(row);
  const label = cell && termText(rows.valueAt(cell));
  return `the ${nounOf(rows, row)}${label ? `${cell.row === row.id ? '' : ' of'} "${clip(label, MAX_TEXT)}"` : ''}`;
}

export function checkSentence(data: FlowData, check: Check, rows = new Rows(data)): string {
  if (check.kind === 'email') return `Expect the email "${data.emails[check.index]?.subject}"`;
  if (!('row' in check)) return `Expect the job ${data.jobs[check.index]?.worker} to be queued`;
  const row = rows.get(check.row);
  const subject = row ? rowPhrase(rows, row) : 'a row';
  if (!('column' in check))
    return `Expect the database ${{ made: 'to have', gone: 'no longer to have', stays: 'still to have' }[check.kind]} ${subject}`;
  if (check.kind === 'unchanged') return `Expect the database to have ${subject} with its ${check.column} unchanged`;
  const value = row?.after?.[check.column];
  const parent = row && rows.parentAt(row, check.column, value);
  const shown = parent
    ? rowPhrase(rows, parent)
    : isKind(value, 'hidden')
      ? 'changed'
      : clip(showTerm(value), MAX_TEXT);
  return `Expect the database to have ${subject} with ${check.column}: ${shown}`;
}
