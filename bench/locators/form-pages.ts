import {
  button,
  checkbox,
  cycle,
  each,
  header,
  iconButton,
  input,
  key,
  labelled,
  link,
  select,
  slug,
  textarea,
} from './components';
import { type Data, type Item, NAMES } from './data';

const SAVING = 'phx-disable-with="Saving..."';

/** `inputs_for` lines, and two addresses with the same labels. */
export function invoice(data: Data) {
  const line = (item: Item, index: number) => `
    <div class="flex items-end gap-2" ${key(item)}>
      <input type="hidden" name="invoice[lines][${index}][id]" value="${item.id}">
      <input type="hidden" name="invoice[lines_sort][]" value="${index}">
      ${input(`invoice[lines][${index}][title]`, 'Item', 'text', item.name)}
      ${input(`invoice[lines][${index}][quantity]`, 'Quantity', 'number', '1')}
      ${select(`invoice[lines][${index}][tax]`, 'Tax', ['Standard', 'Reduced'])}
      ${button('Remove', `type="button" phx-click="remove_line" phx-value-index="${index}"`, 'btn btn-sm')}
    </div>`;
  const address = (kind: string) => `
    <fieldset class="rounded border p-4"><legend class="font-semibold">${kind} address</legend>
      ${each(['Street', 'City', 'Postcode'], (label) => input(`invoice[${slug(kind)}][${slug(label)}]`, label))}
      ${select(`invoice[${slug(kind)}][country]`, 'Country', ['Niger', 'Nigeria', 'Norway'])}
    </fieldset>`;
  return `${header('Edit Invoice', 'Use this form to manage invoice records.')}
    <form id="invoice-form" phx-change="validate" phx-submit="save">
      ${input('invoice[customer]', 'Customer')}${input('invoice[reference]', 'Customer reference')}
      ${input('invoice[due_on]', 'Due on', 'date')}${each(['Billing', 'Shipping'], address)}
      <div class="space-y-2">${each(data.rows(NAMES.products, 4), line)}</div>
      ${button('Add line', 'type="button" phx-click="add_line"', 'btn btn-sm')}
      ${textarea('invoice[notes]', 'Notes')}${checkbox('invoice[paid]', 'Paid')}
      <footer>${button('Save Invoice', SAVING)}${link('/invoices', 'Cancel', 'btn')}</footer>
    </form>`;
}

/** Several forms that share labels and a button's text. */
export function settings(data: Data) {
  const form = (name: string, fields: string) => `
    <section class="border-b border-zinc-200 py-6"><h2 class="text-base font-semibold">${name}</h2>
      <p class="text-sm text-zinc-600">Changes apply at once.</p>
      <form id="${slug(name)}_form" phx-change="validate_${slug(name)}" phx-submit="update_${slug(name)}">
        ${fields}<div class="mt-2 flex justify-end">${button('Save', SAVING)}</div>
      </form></section>`;
  const fields = (as: string, labels: string[], type?: string) =>
    each(labels, (label) => labelled(`${as}[${slug(label)}]`, label, type));
  const theme = (name: string) =>
    `<label class="flex gap-2"><input type="radio" name="look[theme]" value="${slug(name)}" class="radio"> ${name}</label>`;
  const notice = (label: string) => checkbox(`notify[${slug(label)}]`, label);
  const token = (item: Item) => `
    <div id="token-${item.id}" class="flex justify-between py-2" ${key(item)}>
      <span class="font-mono">${item.name}</span><span class="text-zinc-500">Never used</span>
      <a href="/tokens/${item.id}" data-method="delete" data-to="/tokens/${item.id}" data-csrf="x" class="link">Revoke</a>
    </div>`;
  return `${header('Account Settings', 'Manage your address and password.')}
    ${form('Profile', fields('profile', ['Name', 'Display name', 'Company', 'Website', 'Phone']))}
    ${form('Email', fields('email', ['Email'], 'email') + fields('email', ['Current password'], 'password'))}
    ${form('Password', fields('password', ['Current password', 'New password', 'Confirm new password'], 'password'))}
    ${form('Notifications', each(['Mentions', 'Replies', 'Weekly digest', 'Product news', 'Security alerts'], notice))}
    ${form('Appearance', each(['Light', 'Dark', 'System'], theme))}
    <div class="py-6"><h2 class="text-base font-semibold">Access tokens</h2>${each(data.rows(NAMES.people, 4), token)}</div>`;
}

/** A form in each row, under an open modal. A closed one holds twins of its buttons. */
export function team(data: Data) {
  const member = (item: Item) => `
    <li id="member-${item.id}" class="flex items-center gap-4 py-3" ${key(item)}>
      <div class="flex-1"><p class="font-medium">${item.name}</p>
        <p class="text-xs text-zinc-500">${cycle(['Design', 'Sales', 'Support'], item.n)}</p></div>
      <form id="role-${item.id}" phx-change="set_role"><input type="hidden" name="member_id" value="${item.id}">
        <label for="role-select-${item.id}" class="sr-only">Role</label>
        <select id="role-select-${item.id}" name="role" class="select select-sm">
          <option value="member">Member</option><option value="admin">Admin</option></select></form>
      ${link(`/team/${item.id}`, 'Profile')}
      ${button('Remove', `phx-click="confirm_remove" phx-value-id="${item.id}"`, 'btn btn-sm btn-error')}
    </li>`;
  const modal = (id: string, classes: string, content: string) => `
    <div id="${id}" class="relative z-50 ${classes}"><div class="fixed inset-0 overflow-y-auto" role="dialog" aria-modal="true">
      <div id="${id}-container" class="rounded-2xl bg-white p-14 shadow-lg">
        <div class="absolute top-6 right-5">${iconButton('x-mark', 'close', 'phx-click="close"')}</div>
        <div id="${id}-content">${content}${button('Cancel', 'type="button" phx-click="close"', 'btn')}</div>
      </div></div></div>`;
  const invitation = `<h2 class="text-lg">Invite a colleague</h2>
    <form id="invite-form" phx-submit="invite">
      ${input('invite[email]', 'Email', 'email')}${select('invite[role]', 'Role', ['Member', 'Admin'])}
      ${textarea('invite[message]', 'Message')}${button('Invite', SAVING)}</form>`;
  return `${header('Team', 'Who can see this workspace.', button('Invite', 'phx-click="new"'))}
    <form phx-change="search"><input type="search" name="q" placeholder="Find a member" class="input"></form>
    <ul id="members" class="divide-y">${each(data.rows(NAMES.people, 10), member)}</ul>
    ${modal('remove-modal', 'hidden', `<p>They lose access at once.</p>${button('Remove', 'phx-click="remove"')}`)}
    ${modal('invite-modal', '', invitation)}`;
}

/** A table inside a form, with a box in each row that only `aria-label` names. */
export function subscribers(data: Data) {
  const row = (item: Item) => `
    <tr id="subscriber-${item.uuid}" ${key(item)}>
      <td class="w-4"><input type="checkbox" name="ids[]" value="${item.uuid}" aria-label="Select" class="checkbox"></td>
      <td class="px-3">${link(`/subscribers/${item.uuid}`, item.name)}</td>
      <td class="px-3 text-zinc-500">${cycle(['Weekly', 'Monthly', 'Daily'], item.n)}</td>
      <td class="px-3 text-right">
        ${button(cycle(['Pause', 'Pause', 'Resume'], item.n), `type="button" phx-click="toggle" phx-value-id="${item.uuid}"`, 'btn btn-xs')}
        ${iconButton('envelope', `Write to ${item.name}`, `phx-click="write" phx-value-id="${item.uuid}"`)}
      </td></tr>`;
  return `${header('Subscribers', 'People who get the newsletter.', link('/subscribers/import', 'Import', 'btn'))}
    <form id="bulk" phx-change="select" phx-submit="apply">
      <div class="flex gap-2">${select('action', 'With selected', ['Export', 'Unsubscribe'])}${button('Apply')}</div>
      <table class="min-w-full"><tbody>${each(data.rows(NAMES.people, 12), row)}</tbody></table>
    </form>`;
}

/** Components with no ids, whose authors repeat and whose buttons hold counts. */
export function thread(data: Data) {
  const comment = (item: Item) => {
    const author = data.item(NAMES.people, item.n % 4);
    const sends = (event: string) => `phx-click="${event}" phx-target="${item.n + 1}"`;
    return `
      <article data-phx-component="${item.n + 1}" class="border-l-2 pl-4" ${key(item)}>
        <header class="text-sm">${link(`/people/${author.id}`, author.name)} <time>${item.n + 3} min ago</time></header>
        <p class="prose">${item.name}</p>
        <footer class="flex gap-3">
          ${button(`Like <span class="badge">${item.n % 3}</span>`, sends('like'), 'btn btn-xs')}
          ${button('Reply', sends('reply'), 'btn btn-xs')}
        </footer></article>`;
  };
  return `${header('What is left before the launch?', 'Open to the whole team.', button('Follow', 'phx-click="follow"'))}
    <div class="space-y-6">${each(data.rows(NAMES.tasks, 11), comment)}</div>
    <form id="comment-form" phx-submit="post">${textarea('comment[body]', 'Your reply')}${button('Post reply', SAVING)}</form>`;
}
