import { useLiveQuery } from 'dexie-react-hooks';
import { type ReactElement, useState } from 'react';
import { counted } from '../../common/units';
import { listFlows } from '../../store/flows';
import { ScreenFrame } from '../screen-frame';
import { TextField } from '../shared/fields';
import { CodePane } from './code-pane';
import { TargetBar } from './target-bar';
import { useExport, useExportRequest } from './use-export';

/** Several flows as the tests of one module. */
export function ModuleScreen({ flowIds }: { flowIds: string[] }): ReactElement {
  const library = useLiveQuery(listFlows);
  const [name, setName] = useState('Flows');
  const request = useExportRequest(flowIds, name);
  const preview = useExport('preview', request, library);
  return (
    <ScreenFrame title={`${counted(flowIds.length, 'flow')} in one module`}>
      <div className="module-name">
        <TextField label="Name" value={name} onCommit={(typed) => setName(typed.trim() || name)} />
      </div>
      <div className="tab-panel">
        <CodePane request={request} preview={preview} />
      </div>
      <TargetBar request={request} revision={library} preview={preview.value} />
    </ScreenFrame>
  );
}
