import { emptyNote, header, icon } from '../components/core';
import { each, heex, type Template } from '../engine/template';
import { type Entry, Upload } from '../engine/upload';
import type { Live, View } from '../engine/view';

const RULES = { name: 'files', accept: ['.txt', '.csv', '.png', '.jpg'], maxEntries: 3, maxBytes: 1_000_000 };
const PROBLEMS = {
  not_accepted: 'is not an accepted type',
  too_large: 'is too large',
  too_many_files: 'is one too many',
};

export function files({ store, flash }: Live): View {
  const upload = new Upload(RULES);

  const save = (): void => {
    const received = upload.consume();
    store.files.push(...received.map((file) => ({ ...file, id: store.nextId() })));
    if (received.length > 0) flash.info = `Uploaded ${received.map(({ name }) => name).join(', ')}`;
  };

  return {
    title: 'Files',
    upload,
    events: { validate: () => undefined, cancel: (values) => upload.cancel(values.get('ref')), save },
    render: () => heex`${header('Files', 'Up to three text, CSV or image files, of 1 MB each.')}
<form id="upload-form" class="panel" phx-change="validate" phx-submit="save">
  <div class="fieldset dropzone" phx-drop-target="${upload.ref}">
    <label for="${upload.ref}" class="label">Attachments</label>
    ${upload.input()}
  </div>
  <ul id="entries" class="list">${each(upload.entries, ({ ref }) => ref, entryRow)}</ul>
  <footer><button class="btn btn-primary">Upload</button></footer>
</form>
<div class="panel flush">
  <ul id="files" class="list">${each(
    store.files,
    ({ id }) => id,
    ({ id, name, content }) => heex`
    <li id="files-${id}"><span>${name}</span> <span class="muted">${content.length} bytes</span></li>`,
  )}</ul>
  ${store.files.length === 0 && emptyNote('No files yet.')}
</div>`,
  };
}

function entryRow({ ref, name, progress, error }: Entry): Template {
  return heex`<li>
  <span>${name}</span>
  ${error ? heex`<span class="text-error">${PROBLEMS[error]}</span>` : heex`<progress value="${progress}" max="100"></progress>`}
  <button type="button" class="btn" phx-click="cancel" phx-value-ref="${ref}" aria-label="cancel">${icon('x-mark')}</button>
</li>`;
}
