import { type ReactElement, useMemo } from 'react';
import type { Flow } from '../../flow/flow';
import { secretNames } from '../../flow/secrets';
import { parseWebUrl } from '../../flow/url';
import { DraftScope, TextField } from '../shared/fields';
import { edit } from '../state/history';
import { SecretField } from '../steps/secret-field';

interface SetupPaneProps {
  flowId: string;
  flow: Flow;
}

export function SetupPane({ flowId, flow }: SetupPaneProps): ReactElement {
  const secrets = useMemo(() => [...secretNames(flow.steps)], [flow]);
  const setSetup = (typed: string): Promise<void> => {
    const names = typed.split(/[\s,:[\]]+/).filter((name) => name && name !== 'setup');
    return edit(flowId, [{ op: 'meta', set: { setup: [...new Set(names)] } }]);
  };

  return (
    <DraftScope value={flowId}>
      <div className="pane setup">
        <section className="fields">
          <TextField
            label="Setup callbacks"
            hint="Functions that ExUnit runs first, separated by commas."
            className="mono"
            placeholder="create_product"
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
