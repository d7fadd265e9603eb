import { emptyNote, header } from '../components/core';
import { blankError, formOf, hasErrors, input } from '../components/inputs';
import { Stream } from '../engine/stream';
import { heex, type Template } from '../engine/template';
import type { Live, Values, View } from '../engine/view';
import type { ChatMessage } from '../store';

export function chat(live: Live): View {
  const { store, session } = live;
  const messages = new Stream<ChatMessage>('messages');
  let field = formOf('message', new URLSearchParams());

  messages.insert(...store.messages);
  if (live.isConnected) {
    const receive = (message: ChatMessage): void => live.update(() => messages.insert(message));
    store.room.on('message', receive);
    live.signal.addEventListener('abort', () => store.room.off('message', receive));
  }

  const send = (values: Values): void => {
    const sent = formOf('message', values);
    const errors = { author: !session.user && blankError(sent('author')), body: blankError(sent('body')) };
    if (!hasErrors(errors)) {
      const message = { id: store.nextId(), author: session.user ?? sent('author').value, body: sent('body').value };
      store.messages.push(message);
      // As with PubSub, the sender too hears of it only after its reply.
      queueMicrotask(() => store.room.emit('message', message));
      values.delete(sent('body').name);
    }
    field = formOf('message', values, errors);
  };

  return {
    title: 'Chat',
    events: { compose: (values) => (field = formOf('message', values)), send },
    render:
      () => heex`${header('Chat', session.user ? `You write as ${session.user}.` : 'Open this room in a second window and say hello.')}
<div class="panel flush">
  <ul id="messages" class="list messages" phx-update="stream">${messages.render(row)}</ul>
  ${store.messages.length === 0 && emptyNote('Nobody has written yet.')}
</div>
<form id="message-form" class="panel inline" phx-change="compose" phx-submit="send">
  ${!session.user && input(field('author'), 'Your name')}
  ${input(field('body'), 'Message', 'text', { autocomplete: 'off' })}
  <button class="btn btn-primary">Send</button>
</form>`,
  };
}

function row({ author, body }: ChatMessage, domId: string): Template {
  return heex`<li id="${domId}"><strong>${author}</strong> <span>${body}</span></li>`;
}
