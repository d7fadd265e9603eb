import { KeyRound } from 'lucide-react';
import { type ReactElement, type ReactNode, useMemo } from 'react';
import { parseWebUrl } from '../../common/url';
import type { Flow } from '../../flow/flow';
import { replaceLogin } from '../../flow/login';
import { secretNames } from '../../secrets/stand-ins';
import { Button } from '../shared/button';
import { DraftScope, TextField } from '../shared/fields';
import { Notice } from '../shared/notice';
import { edit } from '../state/history';
import { openFlow } from '../state/open-flow';
import { attempt } from '../state/toast';
import { SecretField } from '../steps/secret-field';
import { offerUndo } from '../steps/step-actions';

const EXAMPLE = `def create_product(_context) do
  %{product: product_fixture(name: "Widget")}
end`;

interface SetupPaneProps {
  flowId: string;
  flow: Flow;
  needs: string[];
  /** Shown in place of the needs, for a flow that holds its own data. */
  children?: ReactNode;
}

export function SetupPane({ flowId, flow, needs, children }: SetupPaneProps): ReactElement {
  const hasLogin = useMemo(() => replaceLogin(flow) !== undefined, [flow]);
  const secrets = useMemo(() => [...secretNames(flow.steps)], [flow]);
  const setSetup = (typed: string): Promise<void> => {
    const names = typed.split(/[\s,:[\]]+/).filter((name) => name && name !== 'setup');
    return edit(flowId, [{ op: 'meta', set: { setup: [...new Set(names)] } }]);
  };
  const dropLogin = async (): Promise<void> => {
    await edit(flowId, () => replaceLogin(openFlow(flowId)) ?? []);
    offerUndo(flowId, 'The test now logs in through setup.');
  };

  return (
    <DraftScope value={flowId}>
      <div className="pane setup">
        {children || (
          <section className="stack">
            <h2>What this test needs</h2>
            {needs.length > 0 ? (
              <Notice tone="warning">
                <p>A test starts on an empty database. A setup callback has to provide:</p>
                <ul aria-label="Needs">
                  {needs.map((text) => (
                    <li key={text}>{text}</li>
                  ))}
                </ul>
                <p>
                  Define one in <code>test/support/conn_case.ex</code>, and name it below. For example:
                </p>
                <code className="example">{EXAMPLE}</code>
              </Notice>
            ) : (
              <p className="muted">Nothing that Plume can see: the flow should run on an empty database.</p>
            )}
            <p className="muted">
              Roles, and relations between records, cannot be seen from the browser. <code>plume open</code> records
              with the server, and writes the setup.
            </p>
            {hasLogin && (
              <Button className="wrapping" icon={KeyRound} onClick={() => attempt(dropLogin)}>
                <span>
                  Replace the login with <code>setup :register_and_log_in_user</code>
                </span>
              </Button>
            )}
          </section>
        )}
        <section className="fields">
          <TextField
            label="Setup callbacks"
            hint="Functions that ExUnit runs first, separated by commas."
            className="mono"
            placeholder="none"
            multiline
            value={flow.setup.join(', ')}
            onCommit={setSetup}
          />
          <TextField
            label="Base URL"
            className="mono"
            value={flow.baseUrl}
            onCommit={(typed) => edit(flowId, [{ op: 'meta', set: { baseUrl: parseWebUrl(typed).origin } }])}
          />
        </section>
        {secrets.length > 0 && (
          <section className="fields">
            <h2>Secrets</h2>
            {secrets.map((name) => (
              <SecretField key={name} flowId={flowId} name={name} label={name} />
            ))}
          </section>
        )}
      </div>
    </DraftScope>
  );
}
