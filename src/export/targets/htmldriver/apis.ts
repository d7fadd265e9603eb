import { nestFields } from '../../../flow/params';
import type { Fields, RequestEvent } from '../../../flow/sent-event';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import type { Settings } from '../../target';
import { isAtLeast } from '../../versions';

export const LIBRARY = 'phoenix_htmldriver';

export const driver = ex.importing('PhoenixHtmldriver');

const { call, raw } = ex;
/** The library sends the token by itself. */
const TOKEN = '_csrf_token';

const followRedirects = ex.helper('follow_redirects', [
  ex.comment('This version follows no redirects, and keeps cookies only along a link.'),
  ex.block(
    'defp',
    [raw('follow_redirects(page) when page.response.status in 300..399')],
    [
      ex.match('[to]', call('get_resp_header', [raw('page.response'), ex.string('location')])),
      ex.pipe(raw('%{page | document: [{"a", [{"href", to}], []}]}'), [
        driver('click_link', [ex.string('a')]),
        call('follow_redirects'),
      ]),
    ],
  ),
  ex.bareCall('defp', [raw('follow_redirects(page)')], { do: raw('page') }),
]);

export interface Submission {
  form: ex.Expr;
  request: RequestEvent;
  /** The names that steps, scripts or the button set. The others are as the server wrote them. */
  touched: Set<string>;
}

export interface Api {
  /** Whether `visit` can go on from a session, with its cookies. */
  keepsSession: boolean;
  assertSelector(name: 'assert_selector' | 'refute_selector', selector: ex.Expr): ex.Stage;
  clickLink(selector: ex.Expr): ex.Stage[];
  submit(submission: Submission): ex.Stage[];
  /** Present in a version that does not follow redirects. */
  followRedirects?: ex.Stage;
  /** Why the request cannot be made. `visited` says that the page came from `visit`, which set the session's cookie. */
  limit(request: RequestEvent, visited: boolean, settings: Settings): Problem | undefined;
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
  limit: paramsProblem,
};

export const EARLY_API: Api = {
  keepsSession: false,
  assertSelector: (name, selector) => driver(name, [selector]),
  clickLink: (selector) => [driver('click_link', [selector])],
  submit({ form, request }) {
    const { [TOKEN]: _token, ...fields } = request.fields ?? {};
    const method: Fields = ['get', 'post'].includes(request.method) ? {} : { _method: request.method };
    const params = Object.entries(paramsOf({ ...method, ...fields }, request));
    const pairs = params.map(([name, value]) => ex.tuple([ex.string(name), ex.json(value)]));
    return [driver('submit_form', [form, ex.list(pairs)])];
  },
  followRedirects: followRedirects(),
  limit(request, visited, { versions }) {
    const version = versions[LIBRARY] ?? '0.4.0';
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
