import { cssString } from '../../common/css';
import { type Flow, newFlow } from '../../flow/flow';
import { checkFlow } from '../../flow/flow-file';
import type { Step } from '../../flow/step';
import { TEXT_OR_SELECT } from '../../flow/step-kinds';
import type { Target } from '../../flow/target';

type Draft = Step extends infer Each ? (Each extends Step ? Omit<Each, 'id'> : never) : never;

const LIVE = { path: '/things', live: true };
const DEAD = { path: '/contact', live: false };

/** A valid flow whose steps have the ids `1`, `2` and so on. */
export function flowOf(steps: Draft[], rest: Partial<Flow> = {}): Flow {
  const numbered = steps.map((step, index) => ({ id: String(index + 1), ...step }));
  return checkFlow({ ...newFlow('Sample', 'http://localhost:4000'), ...rest, steps: numbered });
}

export function written(text: string, selector?: string): Target {
  return { name: text, locator: { kind: 'typed', text, selector } };
}

/** The kinds of target that a flow can hold, with `text` in every place that takes text. */
export function targetsWith(text: string): Target[] {
  const css = `[title=${cssString(text)}]`;
  const recorded: Target = { name: text, css, serverCss: css, locator: { kind: 'text', text } };
  return [
    { ...recorded, byName: 'substring' },
    { ...recorded, byName: 'exact', row: { css: 'tr', text, inner: css, record: true }, views: ['#child'] },
    { name: text, css, row: { css: 'tr', text, inner: 'a' }, frames: [css], place: 'frame' },
    { name: text, css, hosts: [css], place: 'shadow' },
    { name: text, css },
    written(text),
    { name: text, locator: { kind: 'typed', within: 'form', selector: css, text } },
  ];
}

/** Every kind of step, on `target`. With `recorded`, the steps hold events, as those from the recorder do. */
export function everyStep(text: string, target: Target, recorded: boolean): Flow {
  const source = target.serverCss;
  const name = `thing[${text.replace(/[[\]]/g, '')}]`;
  const fields = { [name]: text, 'thing[secret]': { $secret: 'password' } };
  const form = { key: 'form', css: '#form', typed: [name], submitter: { name: 'go', value: text } };
  const sends = <Extra>(extra: Extra, page = LIVE): Partial<Extra> => (recorded ? { page, ...extra } : {});
  const binding = (type: 'click' | 'keydown' | 'blur' | 'hook'): object =>
    sends({ events: [{ type, name: text, params: { [text]: [text, 1.5, null] }, source }] });
  const field = (type: string): object =>
    sends({
      field: { name, type, form: 'form', value: text },
      events: [{ type: 'change', name: text, fields, changed: name, source: '#form', form }],
    });
  const path = `/${encodeURIComponent(text.replace(/\p{Cs}/gu, ''))}`;
  const html = `<b>${text.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;')}</b>`;
  const basicAuth = { username: text, password: { $secret: 'password_2' } };
  const has = { selector: target.css ?? 'p', frames: target.frames, hosts: target.hosts, ...sends({}) };
  const steps: Draft[] = [
    { type: 'visit', path: '/things', ...sends({ basicAuth, lands: { ...LIVE, by: 'load' as const } }) },
    { type: 'click_button', target, dialog: { kind: 'confirm', message: text, accepted: true }, ...binding('click') },
    {
      type: 'click_link',
      target,
      dialog: { kind: 'confirm', message: text, accepted: false },
      ...sends({ events: [] }),
    },
    {
      type: 'click',
      target,
      dialog: { kind: 'prompt', message: text, accepted: true, answer: text },
      ...binding('hook'),
    },
    { type: 'fill_in', target, value: text, ...field('textarea') },
    { type: 'fill_in', target, value: { $secret: 'password' }, ...field('password') },
    { type: 'select', target, options: [{ text, value: text }], ...field('select') },
    { type: 'select', target, options: [{ text }, { text: 'Other' }], ...field('select-multiple') },
    ...(['check', 'uncheck', 'choose'] as const).map((type) => ({ type, target, ...field('checkbox') })),
    { type: 'upload', target, files: ['a b.txt'], ...field('file') },
    {
      type: 'submit',
      target,
      ...sends({ events: [{ type: 'submit' as const, name: text, fields, source: '#form', form }] }),
    },
    { type: 'press', target, key: 'Enter', modifiers: ['Control'], ...binding('keydown') },
    { type: 'press', key: text || 'a', ...binding('keydown') },
    ...(['focus', 'blur', 'hover'] as const).map((type) => ({ type, target, ...binding('blur') })),
    ...(['double_click', 'right_click', 'middle_click'] as const).map((type) => ({ type, target, ...binding('hook') })),
    { type: 'click', target, modifiers: ['Control', 'Shift'], ...binding('click') },
    { type: 'paste', target, value: text, html, ...binding('hook') },
    { type: 'paste', value: { $secret: 'code' }, ...sends({ events: [] }) },
    { type: 'fill_in', target, value: text, html, field: { type: 'contenteditable' }, ...binding('hook') },
    { type: 'fill_in', target, value: text, field: { type: TEXT_OR_SELECT } },
    { type: 'scroll', target, top: 120, ...binding('hook') },
    { type: 'drag', target, to: target, ...binding('hook') },
    ...(['reconnect', 'reload', 'back', 'forward', 'open_browser'] as const).map((type) => ({ type, ...sends({}) })),
    { type: 'assert_has', ...has, text },
    { type: 'assert_has', ...has, text, exact: true, at: 2, timeout: 9000 },
    { type: 'refute_has', ...has, text, count: 2 },
    { type: 'refute_has', ...has },
    { type: 'assert_has', ...has, label: text, value: text },
    { type: 'assert_has', ...has, selected: text },
    { type: 'refute_has', ...has, checked: false },
    { type: 'assert_has', selector: 'title', text },
    { type: 'assert_path', path: `${path}/*`, query: { [text]: text, 'tags[]': [text] } },
    { type: 'refute_path', path: `/${text}` },
    {
      type: 'visit',
      path: '/contact',
      session: text || 'Bo',
      ...sends({ lands: { ...DEAD, by: 'load' as const } }, DEAD),
    },
    {
      type: 'fill_in',
      session: text || 'Bo',
      target,
      value: text,
      ...sends({ field: { name, type: 'text', form: 'form' }, events: [] }, DEAD),
    },
    {
      type: 'click_button',
      session: text || 'Bo',
      target,
      ...sends(
        {
          events: [{ type: 'request' as const, method: 'post' as const, path: '/contact', fields, form }],
          lands: { ...DEAD, by: 'load' as const },
        },
        DEAD,
      ),
    },
    { type: 'assert_has', session: text || 'Bo', selector: 'p', text, ...sends({}, DEAD) },
    { type: 'click_link', target, ...sends({ events: [], lands: { path, live: true, by: 'tab' as const } }) },
    { type: 'assert_has', tab: 2, selector: 'h1', text },
    { type: 'visit', tab: 3, path },
  ];
  const files = { 'a b.txt': { type: 'text/plain', base64: 'aGk=' } };
  return flowOf(steps, { name: text, files, setup: recorded ? ['register_and_log_in_user', 'create_thing'] : [] });
}
