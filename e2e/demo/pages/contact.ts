import { header } from '../components/core';
import { blankError, type Choice, type Errors, formOf, hasErrors, input, select, textarea } from '../components/inputs';
import { heex } from '../engine/template';
import type { Context, Outcome, Values } from '../engine/view';

const TOPICS: Choice[] = [
  ['question', 'A question'],
  ['order', 'An order'],
  ['return', 'A return'],
];

export function showContact({ session }: Context, values: Values, errors: Errors = {}): Outcome {
  const field = formOf('contact', values, errors);
  const body = heex`<div class="narrow">
${header('Contact us', 'A controller page: a plain form, with no socket.')}
<form id="contact-form" class="panel" action="/contact" method="post">
  <input name="_csrf_token" type="hidden" hidden value="${session.csrf}">
  ${input(field('email'), 'Email', 'email')}
  ${select(field('topic'), 'Topic', TOPICS)}
  ${textarea(field('message'), 'Message')}
  <footer><button class="btn btn-primary">Send message</button></footer>
</form>
</div>`;
  return { title: 'Contact us', body };
}

export function sendEnquiry(context: Context, values: Values): Outcome {
  const field = formOf('contact', values);
  const errors = { email: blankError(field('email')), message: blankError(field('message')) };
  if (hasErrors(errors)) return showContact(context, values, errors);
  const { store } = context;
  const email = field('email').value;
  store.enquiries.push({ id: store.nextId(), email, topic: field('topic').value, message: field('message').value });
  return { redirect: '/contact', flash: { info: `Thank you. We will write to ${email}.` } };
}
