import type { FlowData, Table } from '../../../flow/data/data';

export const USERS: Table = {
  name: 'users',
  schema: 'Shop.Accounts.User',
  key: ['id'],
  columns: { id: { generated: true, unique: true }, email: { required: true, unique: true }, hashed_password: {} },
};

export const ORDERS: Table = {
  name: 'orders',
  schema: 'Shop.Sales.Order',
  key: ['id'],
  columns: {
    id: { generated: true, unique: true },
    title: { required: true },
    due_on: {},
    paid_at: {},
    user_id: { parent: { table: 'users', column: 'id', association: 'user' } },
  },
};

/** What a recording on 2026-12-21 at noon could hold. */
export function dataOf(parts: Partial<FlowData>): FlowData {
  const lists = { rows: [], logins: [], passwords: [], lookups: [], filters: [], handlers: [], emails: [], jobs: [] };
  const usual = { recordedAt: '2026-12-21T12:00:00.000Z', repo: 'Shop.Repo', tables: [USERS, ORDERS] };
  return { ...usual, ...lists, downloads: [], notes: [], ...parts };
}
