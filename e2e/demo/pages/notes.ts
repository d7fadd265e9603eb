import { header } from '../components/core';
import { formOf, textarea } from '../components/inputs';
import { each, heex } from '../engine/template';
import type { Live, View } from '../engine/view';

const AUTOSAVE_DEBOUNCE_MS = 200;
const COUNTING_MS = 300;

/** Nothing here is stored. After a rejoin only the draft comes back, because the client sends its form again. */
export function notes(live: Live): View {
  let field = formOf('note', new URLSearchParams());
  let heading = '';
  let tags: string[] = [];
  let count = 0;
  let words = '';

  const countWords = (): void => {
    const total = field('body').value.match(/\S+/g)?.length ?? 0;
    words = 'Counting…';
    setTimeout(() => live.update(() => (words = `Words: ${total}`)), COUNTING_MS).unref();
  };

  return {
    title: 'Notes',
    events: {
      autosave: (values) => (field = formOf('note', values)),
      set_heading: (values) => (heading = values.get('value') ?? ''),
      add_tag: (values) => (tags = [...new Set([...tags, values.get('value')?.trim() ?? ''])].filter(Boolean)),
      clear_tags: () => (tags = []),
      increment: () => count++,
      count_words: countWords,
      crash: () => {
        throw new Error('The crash button was clicked.');
      },
    },
    render:
      () => heex`${header('Notes', 'The draft survives a lost connection. The rest does not. Escape clears the tags.')}
<section class="panel" phx-window-keydown="clear_tags" phx-key="Escape">
  <h2 id="note-heading">${heading || 'Untitled'}</h2>
  <form id="note-form" phx-change="autosave" phx-submit="autosave">
    ${textarea(field('body'), 'Draft', { 'phx-debounce': AUTOSAVE_DEBOUNCE_MS })}
  </form>
  <p id="saved-draft" class="muted">${field('body').value ? `Saved: ${field('body').value}` : 'Nothing saved yet'}</p>
  <div id="note-extras" class="columns" phx-update="ignore">
    <label class="fieldset"><span class="label">Heading</span><input id="heading" class="input" phx-blur="set_heading" placeholder="Set when you leave"></label>
    <label class="fieldset"><span class="label">Tag</span><input id="tag" class="input" phx-keydown="add_tag" phx-key="Enter" placeholder="Enter adds it"></label>
  </div>
  <ul id="tags" class="tags">${each(tags, String, (tag) => heex`<li class="badge">${tag}</li>`)}</ul>
</section>
<section class="panel inline tools">
  <button type="button" class="btn" phx-click="increment">Add one</button>
  <span id="counter">Count: ${count}</span>
  <button type="button" class="btn" phx-click="count_words">Count words</button>
  <span id="word-count">${words}</span>
  <button type="button" class="btn btn-danger" phx-click="crash">Crash the view</button>
</section>`,
  };
}
