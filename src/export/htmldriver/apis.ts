import { nestFields } from '../../flow/params';
import type { Fields, RequestEvent } from '../../flow/sent-event';
import type { ActionStep } from '../../flow/step';
import type { Problem } from '../../flow/target';
import * as ex from '../elixir';
import { pathnameOf } from '../paths';
import type { Settings } from '../target';
import { isAtLeast } from '../versions';

export const LIBRARY = 'phoenix_htmldriver';

const { call } = ex;
/** The library sends the token by itself. */
const TOKEN = '_csrf_token';

export interface Submission {
  form: ex.Expr;
  request: RequestEvent;
  /** The names that steps, scripts or the button set. The others are as the server wrote them. */
  touched: Set<string>;
}

/** What comes before and after a request. */
export interface History {
  /** The page came from `visit`, so its response set the cookie that a form's token belongs to. */
  visited: boolean;
  /** Later steps read the page that the request leads to. */
  continues: boolean;
}

export interface Api {
  /** Whether `visit` can go on from a session, with its cookies. */
  keepsSession: boolean;
  assertSelector(name: 'assert_selector' | 'refute_selector', selector: ex.Expr): ex.Stage;
  clickLink(selector: ex.Expr): ex.Stage[];
  submit(submission: Submission): ex.Stage[];
  /** Why the request cannot be made, or its answer not followed. */
  limit(step: ActionStep, request: RequestEvent, history: History, settings: Settings): Problem | undefined;
}

export const CURRENT_API: Api = {
  keepsSession: true,
  assertSelector: (name, selector) => ex.importing('PhoenixHtmldriver.Assertions')(name, [selector]),
  clickLink: (selector) => [aliased('Link', 'new', selector), aliased('Link', 'click')],
  submit({ form, request, touched }) {
    const { fields = {} } = request;
    // The library reads a form's values by their flat names and never nests them, so nested ones are all given.
    const given = (name: string): boolean => touched.has(name) || (request.method !== 'get' && name.includes('['));
    const values = Object.fromEntries(Object.entries(fields).filter(([name]) => given(name)));
    const cleared = [...touched].filter((name) => !Object.hasOwn(fields, name));
    return [
      aliased('Form', 'new', form),
      ...(Object.keys(values).length > 0 ? [aliased('Form', 'fill', ex.json(paramsOf(values, request)))] : []),
      ...cleared.map((name) => aliased('Form', 'uncheck', ex.string(name))),
      aliased('Form', 'submit'),
    ];
  },
  limit: (_step, request) => paramsProblem(request),
};

export const EARLY_API: Api = {
  keepsSession: false,
  assertSelector: (name, selector) => call(name, [selector]),
  clickLink: (selector) => [call('click_link', [selector])],
  submit({ form, request }) {
    const { [TOKEN]: _token, ...fields } = request.fields ?? {};
    const method: Fields = ['get', 'post'].includes(request.method) ? {} : { _method: request.method };
    const params = Object.entries(paramsOf({ ...method, ...fields }, request));
    const pairs = params.map(([name, value]) => ex.tuple([ex.string(name), ex.json(value)]));
    return [call('submit_form', [form, ex.list(pairs)])];
  },
  limit({ lands }, request, { visited, continues }, { versions }) {
    const version = versions[LIBRARY] ?? '0.4.0';
    if (continues && lands && pathnameOf(lands) !== pathnameOf(request) && !isAtLeast(version, '0.6.0')) {
      return { reason: 'The answer is a redirect, which this version does not follow.' };
    }
    if (request.method !== 'get' && !(visited && isAtLeast(version, '0.4.0'))) {
      return { reason: "This version has lost the session's cookie by now, so the form fails its CSRF check." };
    }
    return paramsProblem(request);
  },
};

/** A query is encoded from flat names, and a body is taken as params. */
function paramsOf(fields: Fields, { method }: RequestEvent): Record<string, unknown> {
  return method === 'get' ? fields : nestFields(fields);
}

function paramsProblem({ method, fields = {}, form, reads = [] }: RequestEvent): Problem | undefined {
  if (form && reads.some(({ key }) => key.includes('['))) {
    return { reason: "A nested field holds a record id, which this library cannot take from the test's page." };
  }
  const hasList = method === 'get' && Object.values(fields).some(Array.isArray);
  return hasList ? { reason: 'PhoenixHtmldriver cannot put a list into a query.' } : undefined;
}

function aliased(module: string, name: string, ...args: ex.Expr[]): ex.Stage {
  return ex.using(call(`${module}.${name}`, args), ex.directive(`alias PhoenixHtmldriver.${module}`));
}
