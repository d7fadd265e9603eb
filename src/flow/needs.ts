import type { Flow } from './flow';
import { findLogins, isLoginCallback } from './login';
import { isSecret } from '../secrets/stand-ins';
import type { Step } from './step';
import { isAction, isAssertion, targetOf } from './step-kinds';

const MAX_REMEMBERED = 200;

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
    ...recordNeeds(steps),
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

/** A row is the flow's own if a step typed its text, or if it appeared in answer to an event. */
function recordNeeds(steps: Step[]): Need[] {
  const needs: Need[] = [];
  let made: string[] = [];
  let created = false;
  const visited = new Set<string>();
  const isOwn = (text: string): boolean =>
    made.some((own) => own.includes(text) || (own.length > 2 && text.includes(own)));
  const remember = (text: string): void => void (made = [...made.slice(-MAX_REMEMBERED), text]);
  let typed: string[] = [];

  for (const step of steps) {
    const need = (text: string): void => void needs.push({ kind: 'record', stepId: step.id, text });
    const where = step.page ? ` on ${(step.page.pattern ?? step.page.path).split('?')[0]}` : '';
    const row = 'row' in step ? step.row : targetOf(step)?.row;
    const record = row?.record ? row.text : targetOf(step)?.record;
    if (record && isAssertion(step) && step.suggested && created) remember(record);
    else if (record && !isOwn(record)) need(`a record shown as "${record}"${where}`);
    if ('field' in step && step.field?.record) {
      const names = step.type === 'select' ? step.options.map(({ text, part }) => part ?? text) : [step.target.name];
      for (const name of names.filter((text) => !isOwn(text))) need(`a record shown as "${name}"${where}`);
    }
    if (step.type === 'visit' && step.pattern && !visited.has(step.path)) {
      for (const name of recordNames(step.pattern)) need(`a :${name} in the test's context, for ${step.pattern}`);
    }
    if (!isAction(step)) continue;
    if (step.lands) visited.add(step.lands.path);
    if (step.type === 'fill_in' && typeof step.value === 'string' && step.field?.type !== 'search')
      typed.push(step.value.trim());
    if (step.type === 'upload') typed.push(...step.files);
    // Typing in a search box finds rows; only what is submitted or confirmed can make one.
    const saves = step.events?.some(
      (event) => event.type !== 'change' && 'name' in event && !/search|filter|sort|more|page|load/i.test(event.name),
    );
    const posts = step.events?.some((event) => event.type === 'request' && event.method !== 'get');
    created = Boolean(
      step.events?.some((event) => 'name' in event && /add|create|new|save|insert|duplicate|copy/i.test(event.name)),
    );
    if (saves || posts || !step.events) typed.filter(Boolean).forEach(remember);
    const searches = step.events?.some((event) => 'name' in event && /search|filter/i.test(event.name));
    if (saves || posts || searches || step.lands) typed = [];
  }
  return needs;
}
