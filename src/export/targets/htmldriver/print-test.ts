import type { Flow } from '../../../flow/flow';
import { barePath } from '../../../flow/paths';
import type { ActionStep, Step, StepOf } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import { refuseSetupLogin, refuseSiteSettings } from '../../builders/browser/setup';
import * as ex from '../../builders/elixir';
import { NO_PAGE, orRefusal, type Outcome } from '../../builders/ex-unit/outcome';
import { type Piece, Pipelines } from '../../builders/ex-unit/pipelines';
import type { ExUnitTest } from '../../builders/ex-unit/target';
import { onOwnHost, visitPath } from '../../builders/ex-unit/visits';
import { numbered } from '../../names';
import { isInApp } from '../../sites';
import type { Job, Settings } from '../../target';
import { type Api, driver } from './apis';
import { action, assertion, type Visitor } from './steps';

export function printTest(api: Api, job: Job, settings: Settings): ExUnitTest {
  const { flow, report } = job;
  refuseSetupLogin(job, "and PhoenixHtmldriver starts with none of the conn's session");
  refuseSiteSettings(job, 'PhoenixHtmldriver');
  const pipelines = new Pipelines();
  const visitors = new Map<string | undefined, Visitor>();

  const visit = (step: StepOf<'visit'>, visitor: Visitor | undefined): Outcome<Piece> => {
    const path = otherSite(step, flow) ?? visitPath(onOwnHost(step), flow);
    if (step.lands?.live ?? step.page?.live) report.note(step, 'The test sees the LiveView before it connects.');
    const name = visitor?.name ?? numbered('page', visitors.size);
    if (!visitor || !api.keepsSession) pipelines.start(name, ex.raw('conn'));
    visitors.set(step.session, { name, visited: true, touched: new Set() });
    const wasRedirected = step.lands !== undefined && barePath(step.lands.path) !== barePath(step.path);
    const follows = wasRedirected && api.followRedirects ? [api.followRedirects] : [];
    return 'reason' in path ? path : [driver('visit', [path]), ...follows];
  };

  const piecesOf = (step: Step): Outcome<Piece> => {
    const visitor = visitors.get(step.session);
    if (step.tab) return { reason: 'PhoenixHtmldriver has no tabs.' };
    if (step.type === 'visit') return visit(step, visitor);
    if (!visitor) return NO_PAGE;
    if (step.type === 'open_browser') return { reason: 'PhoenixHtmldriver cannot open a browser.' };
    if (!isAction(step)) return assertion(step, api, visitor.name);
    return otherSite(step, flow) ?? action(step, visitor, api, report, settings);
  };

  for (const step of flow.steps) {
    const pieces = orRefusal(piecesOf(step), step, report);
    pipelines.add(visitors.get(step.session)?.name ?? 'page', pieces);
  }
  return {
    context: visitors.size > 0 ? ex.atomMap({ conn: ex.raw('conn') }) : undefined,
    body: pipelines.statements(),
  };
}

/** The library sends every request to the app's endpoint, whatever site its address names. */
function otherSite(step: ActionStep, flow: Flow): Problem | undefined {
  const addresses = [step, ...(step.events ?? []), step.lands ?? {}].flatMap((each) =>
    'path' in each ? String(each.path) : [],
  );
  const outside = addresses.find((address) => !isInApp(address, flow));
  if (outside === undefined) return undefined;
  return { reason: `It leaves the app for ${URL.canParse(outside) ? new URL(outside).origin : outside}.` };
}
