import type { Step } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import { refuseSetupLogin } from '../../builders/browser/setup';
import * as ex from '../../builders/elixir';
import { NO_PAGE, orRefusal, type Outcome } from '../../builders/ex-unit/outcome';
import { type Piece, Pipelines } from '../../builders/ex-unit/pipelines';
import type { ExUnitTest } from '../../builders/ex-unit/target';
import { visitPath } from '../../builders/ex-unit/visits';
import { numbered } from '../../names';
import type { Job, Settings } from '../../target';
import { type Api, driver } from './apis';
import { action, assertion, type Visitor } from './steps';

export function printTest(api: Api, job: Job, settings: Settings): ExUnitTest {
  const { flow, report } = job;
  refuseSetupLogin(job, "and PhoenixHtmldriver starts with none of the conn's session");
  const pipelines = new Pipelines();
  const visitors = new Map<string | undefined, Visitor>();

  const piecesOf = (step: Step): Outcome<Piece> => {
    const visitor = visitors.get(step.session);
    if (step.tab) return { reason: 'PhoenixHtmldriver has no tabs.' };
    if (step.type === 'visit') {
      const path = visitPath(step, flow);
      if (step.lands?.live ?? step.page?.live) report.note(step, 'The test sees the LiveView before it connects.');
      const name = visitor?.name ?? numbered('page', visitors.size);
      if (!visitor || !api.keepsSession) pipelines.start(name, ex.raw('conn'));
      visitors.set(step.session, { name, visited: true, touched: new Set() });
      return 'reason' in path ? path : [driver('visit', [path])];
    }
    if (!visitor) return NO_PAGE;
    if (step.type === 'open_browser') return { reason: 'PhoenixHtmldriver cannot open a browser.' };
    if (!isAction(step)) return assertion(step, api, visitor.name);
    return action(step, visitor, api, report, settings);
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
