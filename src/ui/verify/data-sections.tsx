import { type ReactElement, useMemo, useState } from 'react';
import { clip, counted } from '../../common/units';
import { checkSentence, rowPhrase } from '../../flow/data/check-sentence';
import { defaultChecks } from '../../flow/data/checks';
import type { DataRow, FlowData, Table } from '../../flow/data/data';
import { Rows, valuesOf } from '../../flow/data/rows';
import { showTerm } from '../../flow/data/terms';
import type { Step } from '../../flow/step';
import { Notice } from '../shared/notice';
import './verify.css';

const MAX_CELL_LENGTH = 60;

/** What the flow holds of the server's side. Dev data can be personal, so all of it can be seen here. */
export function DataSections({ data, steps }: { data: FlowData; steps: Step[] }): ReactElement {
  const rows = useMemo(() => new Rows(data), [data]);
  const checks = useMemo(
    () =>
      defaultChecks(
        data,
        steps.filter(({ disabled }) => !disabled),
      ),
    [data, steps],
  );
  const users = rows.each(data.logins.map(({ user }) => user));
  return (
    <div className="stack data-pane">
      {data.notes.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
      <section className="stack">
        <h2>What this flow starts with</h2>
        <p>
          {users.length > 0
            ? `Logged in: ${users.map((user) => rowPhrase(rows, user)).join(', and ')}.`
            : 'Nobody is logged in.'}
        </p>
        <p className="muted">
          It read or wrote {counted(rows.all.length, 'row')}. Saving keeps only those that its test needs. Passwords,
          tokens and redacted fields are never stored.
        </p>
        {data.tables.map((table) => (
          <TableRows key={table.name} table={table} rows={rows.in(table.name)} />
        ))}
      </section>
      {checks.length > 0 && (
        <section className="stack">
          <h2>What its test checks beyond the page</h2>
          <ul aria-label="Checks">
            {checks.map((check) => (
              <li key={JSON.stringify(check)}>{checkSentence(data, check, rows)}</li>
            ))}
          </ul>
        </section>
      )}
    </div>
  );
}

function TableRows({ table, rows }: { table: Table; rows: DataRow[] }): ReactElement | null {
  const [isOpen, setOpen] = useState(false);
  const columns = Object.keys(table.columns);
  const written = rows.filter(({ stepId }) => stepId);
  if (rows.length === 0) return null;
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <code>{table.name}</code> <span className="badge">{counted(rows.length, 'row')}</span>{' '}
        {written.length > 0 && <span className="badge accent">{written.length} written</span>}
      </summary>
      {isOpen && (
        <div className="row-table" tabIndex={0} role="region" aria-label={`Rows of ${table.name}`}>
          <table>
            <thead>
              <tr>
                <th scope="col">
                  <span className="visually-hidden">Change</span>
                </th>
                {columns.map((name) => (
                  <th key={name} scope="col">
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {[...written, ...rows.filter(({ stepId }) => !stepId)].map((row) => (
                <tr key={row.id}>
                  <td>
                    {row.stepId && (
                      <span className="badge accent">{row.deleted ? 'deleted' : row.before ? 'changed' : 'made'}</span>
                    )}
                  </td>
                  {columns.map((name) => (
                    <Cell key={name} row={row} name={name} />
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </details>
  );
}

function Cell({ row, name }: { row: DataRow; name: string }): ReactElement {
  const value = valuesOf(row)[name] ?? null;
  const before = value === null ? '' : showTerm(value);
  const text = row.before && row.after && name in row.after ? `${before} → ${showTerm(row.after[name])}` : before;
  return <td title={text}>{clip(text, MAX_CELL_LENGTH)}</td>;
}
