import {
  type ReactElement,
  useDeferredValue,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from 'react';
import { isDefaultName } from '../../flow/default-name';
import type { Flow } from '../../flow/flow';
import { needsOf } from '../../flow/needs';
import { CodePane } from '../code/code-pane';
import { TargetBar } from '../code/target-bar';
import { useExport, useExportRequest } from '../code/use-export';
import { flowMenuItems, renameFlow } from '../library/flow-actions';
import { TabNotice } from '../recording/tab-notice';
import { FlowResult } from '../replay/flow-result';
import { ScreenFrame } from '../screen-frame';
import { Menu } from '../shared/menu';
import { Tabs } from '../shared/tabs';
import { TextInput } from '../shared/text-input';
import { useBrowser } from '../state/browser-state';
import { IS_POPUP } from '../state/hand-over';
import { useOpenFlow } from '../state/open-flow';
import { type FlowTab, useView } from '../state/view';
import { StepList } from '../steps/step-list';
import { DataSections } from '../verify/data-sections';
import { useProject } from '../verify/project-state';
import { FlowToolbar } from './flow-toolbar';
import { SetupPane } from './setup-pane';
import './flow.css';

const NAME_ID = 'flow-name';
/** From this width on, the code stands beside the steps. */
const WIDE = matchMedia('(min-width: 760px)');

export function FlowScreen({ flowId }: { flowId: string }): ReactElement | null {
  const flow = useOpenFlow(flowId);
  const isGone = flow === null;
  useEffect(() => {
    if (isGone) useView.setState({ screen: { name: 'library' } });
  }, [isGone]);
  return flow ? <FlowEditor flowId={flowId} flow={flow} /> : null;
}

function FlowEditor({ flowId, flow }: { flowId: string; flow: Flow }): ReactElement {
  const isWide = useSyncExternalStore(watchWidth, () => WIDE.matches && !IS_POPUP);
  const tab = useView((view) => (isWide && view.tab === 'code' ? 'steps' : view.tab));
  const isRecording = useBrowser((state) => state.recording !== undefined);
  const isWatched = useProject(({ project }) => project?.hasDatabase === true) && isRecording;
  useOfferToName(flowId, flow.name);
  const request = useExportRequest(useMemo(() => [flowId], [flowId]));
  const preview = useExport('preview', request, flow);
  // This reads every step, so an edit is drawn first.
  const settledFlow = useDeferredValue(flow);
  const needs = useMemo(
    () => (settledFlow.data?.repo || isWatched ? [] : needsOf(settledFlow).map((need) => need.text)),
    [settledFlow, isWatched],
  );

  const code = <CodePane request={request} preview={preview} />;
  const tabs = [
    {
      id: 'steps' as const,
      title: (
        <>
          Steps <span className="badge">{flow.steps.length.toLocaleString('en')}</span>
        </>
      ),
    },
    ...(isWide ? [] : [{ id: 'code' as const, title: 'Code' }]),
    {
      id: 'setup' as const,
      title: <>Setup {needs.length > 0 && <span className="badge warning">needs {needs.length}</span>}</>,
    },
  ];

  return (
    <ScreenFrame
      title={flow.name || 'Untitled flow'}
      heading={
        <TextInput
          id={NAME_ID}
          className="title"
          aria-label="Flow name"
          draftKey={`${flowId}/name`}
          value={flow.name}
          onCommit={(name) => renameFlow(flowId, name)}
        />
      }
      actions={<Menu label="Flow actions" items={flowMenuItems(flowId, flow.name)} />}
    >
      <FlowToolbar flowId={flowId} flow={flow} />
      {!isRecording && <TabNotice onlyIfPermittable />}
      <FlowResult flowId={flowId} flow={flow} />
      <div className="flow-columns">
        <div>
          <Tabs<FlowTab>
            label="Views of the flow"
            tabs={tabs}
            selected={tab}
            onSelect={(tab) => useView.setState({ tab })}
          >
            {tab === 'steps' && <StepList flowId={flowId} steps={flow.steps} verdicts={preview.value?.verdicts} />}
            {tab === 'code' && code}
            {tab === 'setup' && (
              <SetupPane flowId={flowId} flow={flow} needs={needs}>
                {flow.data?.repo && <DataSections data={flow.data} steps={flow.steps} />}
              </SetupPane>
            )}
          </Tabs>
        </div>
        {isWide && <div className="tab-panel">{code}</div>}
      </div>
      <TargetBar request={request} revision={flow} preview={preview.value} />
    </ScreenFrame>
  );
}

/** When its recording stops, a flow that has no name of its own gets the name selected, ready to be typed over. */
function useOfferToName(flowId: string, name: string): void {
  const isRecording = useBrowser(({ recording }) => recording?.flowId === flowId);
  const wasUnnamed = useRef(false);
  useEffect(() => {
    const field = document.getElementById(NAME_ID) as HTMLInputElement;
    if (isRecording) return void (wasUnnamed.current ||= isDefaultName(name));
    if (wasUnnamed.current && document.hasFocus()) {
      field.focus();
      field.select();
    }
    wasUnnamed.current = false;
  }, [isRecording, name]);
  // The name that Stop gives a flow can arrive after the stop itself, and replacing a text ends its selection.
  const lastName = useRef(name);
  useLayoutEffect(() => {
    const field = document.getElementById(NAME_ID) as HTMLInputElement;
    if (isDefaultName(lastName.current) && document.activeElement === field && field.value === name) field.select();
    lastName.current = name;
  }, [name]);
}

function watchWidth(listener: () => void): () => void {
  const watch = new AbortController();
  WIDE.addEventListener('change', listener, { signal: watch.signal });
  return () => watch.abort();
}
