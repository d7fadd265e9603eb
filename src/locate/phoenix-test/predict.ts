import { assertHas } from './assertions';
import { clickButton, clickLink } from './clicks';
import { actOnField, selectOptions } from './fields';
import { requireUniqueIds } from './live-view';
import { assertPath } from './paths';
import { SelectorError } from './query';
import { Refusal } from './refusal';
import { enterScope } from './scope';
import { remembered } from './snapshots';
import type { Call, Prediction, TestPage } from './types';

export type { Call, Driver, Effect, Failure, Hit, Prediction, TestPage } from './types';

/** Many calls are tried on one page, and its ids need checking only once. */
const mountable = new WeakSet<TestPage>();

/** What PhoenixTest 0.11.1 does with a call: the element it acts on, or why it raises. The page is only read. */
export function predict(page: TestPage, call: Call): Prediction {
  try {
    return run(page, call);
  } catch (error) {
    if (error instanceof Refusal) return error.failure;
    if (!(error instanceof SelectorError)) throw error;
    if (error.crashes) return { kind: 'other', message: `${error.message} Inside :has() this crashes the test run.` };
    return { kind: 'bad_selector', message: error.message };
  }
}

function run(page: TestPage, call: Call): Prediction {
  if (page.driver === 'live' && !mountable.has(page)) {
    remembered(page.root, 'unique ids', () => requireUniqueIds(page.root));
    mountable.add(page);
  }
  const scope = enterScope(page, call.within);
  switch (call.call) {
    case 'click_link':
      return clickLink(scope, call);
    case 'click_button':
      return clickButton(scope, call);
    case 'select':
      return selectOptions(scope, call);
    case 'assert_has':
    case 'refute_has':
      return assertHas(scope, call, page.title);
    case 'assert_path':
    case 'refute_path':
      return assertPath(call, page.path);
    default:
      return actOnField(scope, call);
  }
}
