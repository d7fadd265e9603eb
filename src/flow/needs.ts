import type { Flow } from './flow';
import { findLogins, isLoginCallback } from './login';
import { isSecret } from '../secrets/stand-ins';
import { recordNeeds } from './record-needs';
import type { Step } from './step';
import { isAction } from './step-kinds';

/** What to say wherever needs are listed. */
export const NEEDS_LIMIT =
  'Roles, and relations between records, cannot be seen from the browser. `plume open` records with the server, and writes the setup.';

/** Something that existed before recording began, and that a test's empty database lacks. */
export interface Need {
  kind: 'login' | 'account' | 'record';
  /** A noun phrase, such as `a record shown as "Widget" on /products`. */
  text: string;
  stepId: string;
}

export function needsOf({ steps: all, setup }: Flow): Need[] {
  const steps = all.filter(({ disabled }) => !disabled);
  const needs = [
    ...(setup.some(isLoginCallback) ? [] : sessionNeeds(steps)),
    ...accountNeeds(steps),
    ...addressNeeds(steps),
    ...recordNeeds(steps).map((need): Need => ({ kind: 'record', ...need })),
  ];
  const texts = new Set<string>();
  return needs.filter(({ text }) => !texts.has(text) && texts.add(text));
}

/** Plume cannot see what a callback does, so any one is taken to meet them all. */
export function unmetNeeds(flow: Flow): Need[] {
  return flow.setup.length > 0 ? [] : needsOf(flow);
}

/** The record that a visit's address names, as a test's context would: `product` for `/products/*`. */
export function recordNames(pattern: string): string[] {
  const parts = pattern.split(/[/?&=]/);
  const names = parts.flatMap((part, index) => {
    if (part !== '*') return [];
    const word = (parts[index - 1] ?? '').toLowerCase().replace(/-/g, '_').replace(/_?id$/, '');
    const singular = word
      .replace(/ies$/, 'y')
      .replace(/(ss|x|ch|sh)es$/, '$1')
      .replace(/(?<!s)s$/, '');
    return /^[a-z][a-z_]*$/.test(singular) && !/^(?:conn|session|view|do|end|fn|in|not|or|and|when|nil)$/.test(singular)
      ? singular
      : 'record';
  });
  return names.map((name, index) => (names.indexOf(name) === index ? name : `${name}_${index + 1}`));
}

function sessionNeeds(steps: Step[]): Need[] {
  const firsts = new Map<string | undefined, Step>();
  for (const step of steps) if (!firsts.has(step.session)) firsts.set(step.session, step);
  return [...firsts.values()].flatMap((step): Need[] => {
    if (step.type !== 'visit' || !step.loggedIn) return [];
    const whose = step.session ? ` for the session "${step.session}"` : '';
    return [
      { kind: 'login', stepId: step.id, text: `a logged-in user${whose}, as the first page showed "${step.loggedIn}"` },
    ];
  });
}

function accountNeeds(steps: Step[]): Need[] {
  return findLogins(steps).map(({ user, password: { id, value } }) => ({
    kind: 'account',
    stepId: id,
    text: `an account${user ? ` "${user}"` : ''} with the password ${isSecret(value) ? `@${value.$secret}` : 'that the test types'}`,
  }));
}

/** A first visit to a record's own page takes that record from the test's context. */
function addressNeeds(steps: Step[]): Need[] {
  const visited = new Set<string>();
  return steps.filter(isAction).flatMap((step) => {
    const pattern = step.type === 'visit' && !step.token && !visited.has(step.path) ? step.pattern : undefined;
    if (step.lands) visited.add(step.lands.path);
    const texts = pattern ? recordNames(pattern).map((name) => `a :${name} in the test's context, for ${pattern}`) : [];
    return texts.map((text): Need => ({ kind: 'record', stepId: step.id, text }));
  });
}
