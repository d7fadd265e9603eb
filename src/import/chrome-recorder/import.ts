import type { z } from 'zod';
import { isObject } from '../../common/json';
import { UserError } from '../../common/user-error';
import { newFlow } from '../../flow/flow';
import { checkFlow } from '../../flow/flow-file';
import { maskTokens, tokensOf } from '../../flow/tokens';
import type { Imported } from '../imported';
import { convertClick } from './clicks';
import { convertChange, convertKey } from './fields';
import { describeSelectors, importTarget } from './import-target';
import { type RecorderStep, recordingSchema } from './schema';
import type { Converted, NewStep, Of, State } from './state';
import { convertWait } from './waits';

const BLANK_TAB = /^(about:blank|chrome:\/\/(new-tab-page|newtab)\/?)$/;
const FLOW_KEYS = ['format', 'version', 'baseUrl'];

/** Either of a recording's two keys will do, so that a file without the other is told what it lacks. */
export function isRecording(data: unknown): boolean {
  if (!isObject(data) || FLOW_KEYS.some((key) => key in data)) return false;
  const steps: unknown[] = Array.isArray(data.steps) ? data.steps : [];
  return 'title' in data || steps.some((step) => isObject(step) && (step.type === 'navigate' || 'selectors' in step));
}

export function importRecording(data: unknown): Imported {
  const parsed = recordingSchema.safeParse(data, { reportInput: true });
  if (!parsed.success)
    throw new UserError(
      `This Chrome Recorder file is not valid. ${parsed.error.issues.slice(0, 1).map(describeIssue).join()}`,
    );
  const { title, steps } = parsed.data;
  const state: State = { steps: [], origin: originOf(steps), held: new Set(), secrets: new Map() };
  const notes: string[] = [];
  const tabs = ['main'];
  steps.forEach((step, index) => {
    const result = convert(step, state);
    if (typeof result === 'string') return notes.push(`Step ${index + 1} (${step.type}) was left out: ${result}`);
    if (step.target && !tabs.includes(step.target) && result.length > 0) {
      tabs.push(step.target);
      const opener = state.steps.findLast(({ type }) => type.includes('click'));
      if (opener) opener.lands = { by: 'tab', path: pathOf(step.target, state.origin), live: false };
    }
    const tab = tabs.indexOf(step.target ?? 'main') + 1;
    state.steps.push(...result.map((added) => (tab > 1 ? Object.assign(added, { tab }) : added)));
  });
  const numbered = state.steps.map((step, index) => ({ ...step, id: `imported-${index + 1}` }));
  return { flow: checkFlow({ ...newFlow(title, state.origin), steps: numbered }), notes };
}

function describeIssue({ path, message, ...issue }: z.core.$ZodIssue): string {
  const [, index, ...inStep] = path;
  const [place, key] =
    typeof index === 'number' ? [`Step ${index + 1}`, inStep.join('.')] : ['The recording', path.join('.')];
  const given = key === 'type' && isObject(issue.input) ? issue.input.type : issue.input;
  if (key && given === undefined) return `${place} has no "${key}".`;
  return `${place}${key ? `, "${key}"` : ''}: ${message}.`;
}

function originOf(steps: RecorderStep[]): string {
  const urls = steps.flatMap((step, index) => {
    if (step.type !== 'navigate' || BLANK_TAB.test(step.url)) return [];
    if (/^https?:\/\//i.test(step.url) && URL.canParse(step.url)) return step.url;
    throw new UserError(
      `Step ${index + 1} opens ${JSON.stringify(step.url.slice(0, 60))}. Plume opens only web pages.`,
    );
  });
  if (!urls[0]) throw new UserError('The recording never opens a page. Give it a "navigate" step.');
  return new URL(urls[0]).origin;
}

function pathOf(address: string, origin: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const isLocal = url?.origin === origin && !url.pathname.startsWith('//');
  const rest = url && url.pathname + url.search + url.hash;
  return maskTokens(url && /^https?:/.test(url.protocol) ? (isLocal ? '' : url.origin) + rest : address);
}

const CONVERTERS: { [Type in RecorderStep['type']]?: (step: Of<Type>, state: State) => Converted } = {
  navigate: ({ url }, state) => (BLANK_TAB.test(url) ? [] : [visit(url, state)]),
  keyDown: convertKey,
  keyUp: convertKey,
  change: convertChange,
  click: convertClick,
  doubleClick: convertClick,
  hover: convertClick,
  scroll: ({ y = 0, selectors }) => [
    { type: 'scroll', top: y, target: selectors && importTarget(describeSelectors(selectors), false) },
  ],
  waitForElement: convertWait,
  setViewport: () => [],
  waitForExpression: () => 'Plume does not run scripts from a file. Add an assertion in its place.',
};

function convert(step: RecorderStep, state: State): Converted {
  if (step.plume === 'wait') return [];
  if (step.plume) return [{ type: '', ...step.plume }];
  if (step.frame?.length) return 'it is inside a frame, which the file knows only by number.';
  if (!step.type.startsWith('key')) state.noteTyping = undefined;
  const converter = CONVERTERS[step.type] as ((step: RecorderStep, state: State) => Converted) | undefined;
  return converter ? converter(step, state) : 'Plume has no such step.';
}

/** The address may hold a token, or a name and a password, and neither is kept. */
function visit(address: string, { origin }: State): NewStep {
  const path = pathOf(address, origin);
  const { username } = new URL(address);
  return {
    type: 'visit',
    path,
    ...(tokensOf(address).length > 0 && { pattern: path, token: true }),
    basicAuth: username
      ? { username: new URLSearchParams(`a=${username}`).get('a'), password: { $secret: 'basic_auth_password' } }
      : undefined,
  };
}
