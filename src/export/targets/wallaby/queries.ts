import type { Step } from '../../../flow/step';
import type { Target } from '../../../flow/target';
import { isStandardWay, NO_WAY, type Way, waysTo } from '../../builders/browser/ways';
import { NO_SHADOW } from '../../builders/browser/webdriver';
import { xpathOf } from '../../builders/browser/xpath';
import * as ex from '../../builders/elixir';
import type { Outcome } from '../../builders/ex-unit/outcome';

const FIELD_QUERIES: Record<string, string> = {
  select: 'select',
  check: 'checkbox',
  uncheck: 'checkbox',
  choose: 'radio_button',
  upload: 'file_field',
};

export function cssQuery(selector: string | ex.Expr, options: ex.Keywords = {}): ex.Expr {
  return ex.call('Query.css', [typeof selector === 'string' ? ex.selector(selector) : selector], options);
}

/** The stages that do `act` on the element, from inside its frames and its row or scope. */
export function onElement(step: Step, target: Target, act: (query: ex.Expr) => ex.Stage): Outcome<ex.Stage> {
  if (target.hosts?.length) return NO_SHADOW;
  const ways = waysTo(step, target).filter(isStandardWay);
  const way = ways.find((each) => each.by === 'css' || hasOwnQuery(each)) ?? ways[0];
  if (!way) return NO_WAY;
  // A file input is often hidden behind its label.
  const options = { visible: step.type === 'upload' ? ex.raw(':any') : undefined };
  const [scope, query] = queriesOf(way, step, options);
  const stage = scope ? ex.call('find', [scope, ex.pipeFn('scope', [act(query)])]) : act(query);
  const frames = (target.frames ?? []).map((css) => ex.call('focus_frame', [cssQuery(css)]));
  return [...frames, stage, ...(frames.length > 0 ? [ex.call('focus_default_frame')] : [])];
}

function queriesOf(way: Way, step: Step, options: ex.Keywords): [scope: ex.Expr | undefined, query: ex.Expr] {
  if (way.by === 'css') {
    const text = way.text === undefined ? undefined : ex.string(way.text);
    if (way.inner) return [cssQuery(way.css, { text }), cssQuery(way.inner, options)];
    return [undefined, cssQuery(way.css, text ? { text } : options)];
  }
  const scope = way.within ? cssQuery(way.within) : undefined;
  if (way.css) return [scope, cssQuery(way.css, options)];
  if (!hasOwnQuery(way)) return [scope, ex.call('Query.xpath', [ex.selector(xpathOf(way))], options)];
  const kind = way.role === 'field' ? (FIELD_QUERIES[step.type] ?? 'text_field') : way.role;
  return [scope, ex.call(`Query.${kind}`, [ex.string(way.name)], options)];
}

/** Wallaby's own queries match substrings, and put the text into XPath between double quotes. */
function hasOwnQuery({ exact, name }: Extract<Way, { by: 'name' }>): boolean {
  return !exact && !name.includes('"');
}
