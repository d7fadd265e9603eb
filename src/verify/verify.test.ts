import { describe, expect, test } from 'vitest';
import { folderFiles } from '../cli/export/repo';
import { flowOf, written } from '../export/testing/flows';
import { readProject } from '../project';
import { recordedFlow, recordedMessages, recordedProbe } from '../server/testing/recorded-probe';
import { verifyFlows } from '.';

const files = await folderFiles('fixtures/trial/library');
const project = await readProject(files);

describe('against the recorded answers of the real libraries', () => {
  const verify = (name) => {
    const probe = recordedProbe(recordedMessages(name, 'export'));
    return verifyFlows([recordedFlow(name)], { files, project, withFlow: true, tests: async () => probe });
  };

  test.each(['create_book', 'duplicate_isbn', 'edit_book', 'magic_link', 'overdue_loans', 'password_login'])(
    '%s comes to the test that passed, and misses nothing',
    async (name) => {
      const { passed, plan, reports } = await verify(name);
      expect([passed, reports[0].misses]).toEqual([true, []]);
      await expect(plan.export.code).toMatchFileSnapshot(`../../fixtures/probe/${name}_test.exs`);
    },
  );

  test('the report is in words, and the saved flow holds only the rows that the test needs', async () => {
    const { plan, reports } = await verify('edit_book');
    expect(reports[0].catches).toEqual(expect.arrayContaining(['price not saved', 'wrong book changed']));
    const { rows } = JSON.parse(new TextDecoder().decode(plan.files[1].content)).data;
    expect(rows.filter(({ table }) => table === 'books')).toHaveLength(2);
  });
});

describe('a test that fails at first', () => {
  const page = { path: '/', live: true };
  const visit = { type: 'visit', path: '/', lands: { ...page, by: 'load' } };
  const click = (target) => ({
    type: 'click_button',
    page,
    target,
    events: [{ type: 'click', own: true, name: 'go', params: {}, source: '#go' }],
  });

  /** A project in which the first line that matches `fails` raises. `hasLine` is false for a crash of the LiveView. */
  function verify(steps, fails, { hasLine = true, versions = project.options.versions } = {}) {
    const run = ({ source, fault }) => {
      const line = source.split('\n').findIndex((text) => fails.test(text)) + 1;
      const failures = line > 0 ? [{ message: 'It raised.', lines: hasLine ? [line] : [] }] : [];
      return { total: 1, failures, warnings: [], reported: [], struck: fault !== undefined };
    };
    const answers = {
      test: run,
      format: ({ source }) => source,
      support: () => ({ functions: [], imported: [], scopes: [] }),
    };
    const probe = { ask: async (op, args) => answers[op](args) };
    return verifyFlows([flowOf(steps)], {
      files,
      project: { ...project, options: { ...project.options, versions } },
      tests: async () => probe,
    });
  }

  test('loses a false suggestion, and says so', async () => {
    const has = (text) => ({ type: 'assert_has', selector: 'p', text, suggested: true });
    const { plan, reports } = await verify([visit, has('True'), has('False')], /"False"/);
    expect(plan.export.code).toMatch(/"True"\)\n {2}end/);
    expect(reports[0].notes).toEqual([expect.stringMatching(/^Dropped a suggestion.*False/)]);
  });

  test.each([true, false])(
    'never loses what the person asserted, and names the step (a line on the stack: %s)',
    async (hasLine) => {
      const steps = [visit, { type: 'assert_has', selector: 'p', text: 'Mine' }, click(written('Go'))];
      const { passed, reports } = await verify(steps, /"Mine"/, { hasLine });
      expect([passed, reports[0].failure]).toEqual([
        false,
        { stepId: '2', place: expect.stringContaining('Step 2'), message: 'It raised.' },
      ]);
    },
  );

  test('takes another locator, and then the recorded event', async () => {
    const target = {
      ...written('Go'),
      serverCss: '#go',
      alternatives: [{ kind: 'scope', selector: '#other', text: 'Go' }],
    };
    expect((await verify([visit, click(target)], /click_button\("Go"/)).plan.export.code).toContain(
      'click_button("#other", "Go")',
    );
    expect((await verify([visit, click(target)], /click_button/)).plan.export.code).toContain('render_click');
  });

  test('is blamed on the step of its line, also next to the visit that it depends on', async () => {
    const steps = [visit, click(written('Go')), { type: 'assert_has', selector: 'p' }];
    expect((await verify(steps, /"Go"|render_click/)).reports[0].failure.stepId).toBe('2');
  });

  test('says what it misses', async () => {
    expect((await verify([visit, click(written('Go'))], /never/)).reports[0].misses).toEqual(['"go" does nothing']);
  });

  test('is a LiveViewTest in a project without PhoenixTest, with the lines to add', async () => {
    const { plan, passed } = await verify([visit], /never/, { versions: { phoenix_live_view: '1.2.10' } });
    expect([passed, plan.target.id, plan.lacks]).toEqual([true, 'live-view-test', 'phoenix_test']);
    expect(plan.install[0].lines[0]).toContain(':phoenix_test');
  });
});
