import { containsSelector } from '../../../common/css';
import { pathnameOf } from '../../../flow/paths';
import type { RequestEvent } from '../../../flow/sent-event';
import type { ActionStep, AssertionStep, FieldStep } from '../../../flow/step';
import { isFieldStep, targetOf } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { assert, assertAddress } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { check, type Piece } from '../../builders/ex-unit/pipelines';
import { BEYOND_FLOKI, flokiCss } from '../../builders/in-process/floki';
import { squeeze, textsCondition, withoutFieldOptions } from '../../builders/in-process/html-assertions';
import type { Report, Settings } from '../../target';
import type { Api } from './apis';

const { call, raw } = ex;
const NO_SCRIPTS: Problem = {
  reason: 'PhoenixHtmldriver speaks plain HTTP: it has no LiveView socket and runs no scripts.',
};
const NOT_RECORDED: Problem = {
  reason: 'PhoenixHtmldriver sends a form by its input names, which only a recorded step knows.',
  fix: 'record the step with Plume',
};

const texts = ex.helper('texts', [
  ex.defp(
    'texts',
    ['page', 'selector'],
    [
      ex.pipe(raw('page.document'), [
        call('Floki.find', [raw('selector')]),
        call('Enum.map', [ex.capture(squeeze([call('Floki.text', [raw('&1')])]))]),
      ]),
    ],
  ),
]);

export interface Visitor {
  /** The variable that holds the page. */
  name: string;
  visited: boolean;
  /** The names of the fields that steps have set on this page. */
  touched: Set<string>;
}

export function action(
  step: ActionStep,
  visitor: Visitor,
  api: Api,
  report: Report,
  settings: Settings,
): Outcome<Piece> {
  const [request, ...others] = step.events ?? [];
  if (others.length > 0 || (request && request.type !== 'request')) return NO_SCRIPTS;
  if (isFieldStep(step) && !request) return remember(step, visitor);
  if (step.events && !request) return [ex.comment('A step that sent nothing to the server is left out.')];
  const stages = send(step, request, visitor, api, settings);
  visitor.visited = false;
  visitor.touched = new Set();
  if (!wasRedirected(step, request) || !api.followRedirects || !Array.isArray(stages)) return stages;
  report.workaround(step, { reason: 'This version follows no redirects, so a helper does.' });
  return [...stages, api.followRedirects];
}

function send(
  step: ActionStep,
  request: RequestEvent | undefined,
  visitor: Visitor,
  api: Api,
  settings: Settings,
): Outcome<Piece> {
  const problem = request && api.limit(request, visitor.visited, settings);
  return problem ?? (request?.form ? submit(request, visitor, api) : follow(step, request, api));
}

function wasRedirected({ lands }: ActionStep, request: RequestEvent | undefined): boolean {
  return !!request && !!lands && (request.method !== 'get' || pathnameOf(lands) !== pathnameOf(request));
}

export function assertion(step: AssertionStep, api: Api, page: string): Outcome<Piece> {
  if (step.timeout) return NO_SCRIPTS;
  if (!('selector' in step)) {
    const url = call('Plug.Conn.request_url', [raw(`${page}.response`)]);
    return assertAddress(url, step).map(check);
  }
  const plain = withoutFieldOptions(step.place === 'layout' ? { ...step, place: undefined, problem: undefined } : step);
  if ('reason' in plain) return plain;
  const css = flokiCss(plain.selector) ?? (plain.css && flokiCss(plain.css));
  if (!css) return BEYOND_FLOKI;
  if (plain.text !== undefined || plain.count !== undefined || plain.at) {
    return [check(assert(textsCondition(texts([raw(page), ex.selector(css)]), plain), step.type === 'refute_has'))];
  }
  return [api.assertSelector(step.type === 'assert_has' ? 'assert_selector' : 'refute_selector', ex.selector(css))];
}

function remember(step: FieldStep, { touched }: Visitor): Outcome<Piece> {
  if (step.type === 'upload') return { reason: 'PhoenixHtmldriver cannot upload a file.' };
  if (!step.field?.name) return step.events ? NO_SCRIPTS : NOT_RECORDED;
  if (step.field.record)
    return { reason: "The field holds a record id, which this library cannot take from the test's page." };
  touched.add(step.field.name);
  return [];
}

function submit(request: RequestEvent, { touched }: Visitor, api: Api): Outcome<Piece> {
  const { css, submitter, scripted = [] } = request.form ?? {};
  if (!css) return { reason: "The form is not in the server's HTML." };
  if (request.form?.diverted)
    return { ...request.form.diverted, reason: "The form's action is not the address that the browser sent it to." };
  const form = flokiCss(css);
  const names = [...touched, ...scripted.map(({ name }) => name), ...(submitter ? [submitter.name] : [])];
  return form ? api.submit({ form: ex.selector(form), request, touched: new Set(names) }) : BEYOND_FLOKI;
}

function follow(step: ActionStep, request: RequestEvent | undefined, api: Api): Outcome<Piece> {
  const target = targetOf(step);
  if (step.type !== 'click_link' || !target) return request || !target ? NO_SCRIPTS : NOT_RECORDED;
  if (request && request.method !== 'get')
    return { reason: 'PhoenixHtmldriver ignores data-method, and would send a GET.' };
  const selector = linkSelector(target);
  return selector ? api.clickLink(ex.selector(selector)) : BEYOND_FLOKI;
}

/** The library tries its argument as a selector first, then as a link's whole text. */
function linkSelector({ locator, serverCss, css, byName, name }: Target): string | undefined {
  const isWritten = locator?.kind === 'typed';
  if (!isWritten && byName && /^[A-Z][a-z]* [A-Za-z ]+$/.test(name)) return name;
  const recorded = isWritten ? undefined : (serverCss ?? css);
  if (recorded || !locator) return recorded && flokiCss(recorded);
  const own = (locator.selector ?? 'a') + (locator.text ? containsSelector(locator.text) : '');
  return flokiCss(locator.within ? `${locator.within} ${own}` : own);
}
