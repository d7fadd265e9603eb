import { header } from '../components/core';
import { formOf, input } from '../components/inputs';
import { attrs, heex } from '../engine/template';
import type { Context, Live, Outcome, Values, View } from '../engine/view';

const MIN_PASSWORD_LENGTH = 8;

/** As in phx.gen.auth, the form has no phx-change: the view only tells the browser to post it. */
export function login({ session, settings }: Live): View {
  const field = formOf('user', new URLSearchParams());
  const hint = settings.password
    ? 'Any email address will do.'
    : `Any email address, and any password of ${MIN_PASSWORD_LENGTH} characters or more.`;
  let isTriggered = false;

  return {
    title: 'Log in',
    events: { submit_password: () => (isTriggered = true) },
    render: () => heex`<div class="narrow">
${header('Welcome back', hint)}
<form id="login-form" class="panel" action="/login" method="post" phx-submit="submit_password"${attrs({ 'phx-trigger-action': isTriggered })}>
  <input name="_csrf_token" type="hidden" hidden value="${session.csrf}">
  ${input(field('email'), 'Email', 'email', { autocomplete: 'username', required: true })}
  ${input(field('password'), 'Password', 'password', { autocomplete: 'current-password', required: true })}
  <footer><button class="btn btn-primary">Log in</button></footer>
</form>
</div>`,
  };
}

export function createSession({ session, settings }: Context, values: Values): Outcome {
  const field = formOf('user', values);
  const [email, password] = [field('email').value, field('password').value];
  const isRight = settings.password ? password === settings.password : password.length >= MIN_PASSWORD_LENGTH;
  if (!isRight || !email.includes('@')) return { redirect: '/login', flash: { error: 'Invalid email or password' } };
  session.user = email;
  return { redirect: '/products', flash: { info: 'Welcome back!' } };
}

export function deleteSession({ session }: Context): Outcome {
  session.user = undefined;
  return { redirect: '/products', flash: { info: 'Logged out successfully.' } };
}
