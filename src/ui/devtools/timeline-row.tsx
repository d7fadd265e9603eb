import {
  ArrowDown,
  ArrowUp,
  CornerUpRight,
  FileQuestionMark,
  Globe,
  HeartPulse,
  LogIn,
  type LucideIcon,
  Minus,
  Plug,
  Radio,
  RefreshCw,
  Server,
  Upload,
  Zap,
} from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { counted, formatBytes } from '../../common/units';
import {
  bytesOf,
  type Exchange,
  type Kind,
  markOf,
  outcomeOf,
  refusalText,
  targetOf,
} from '../../wire/capture/exchange';
import { hasFailed, shortModule } from './rows';

const ICONS: Record<Kind, LucideIcon> = {
  event: ArrowUp,
  push: ArrowDown,
  join: LogIn,
  redirect: CornerUpRight,
  upload: Upload,
  crash: Zap,
  channel: Radio,
  connection: Plug,
  internal: Minus,
  heartbeat: HeartPulse,
  reload: RefreshCw,
  broken: FileQuestionMark,
  request: Globe,
  server: Server,
};

interface CellsProps {
  exchange: Exchange;
  /** Changes when the exchange does, which happens in place. */
  revision: string;
}

export function revisionOf({ status, received, trace, log, repeats }: Exchange): string {
  return [status, received?.number, trace?.id, trace?.size, log?.length, repeats?.length].join();
}

/** What there is to see in the Server tab. */
function serverLabel({ kind, sent, trace, log }: Exchange): string | undefined {
  // A redirect or a crash from the server shares the work of another line.
  if (!sent && (kind === 'redirect' || kind === 'crash')) return undefined;
  const queries = trace?.queries.length ?? 0;
  if (queries > 0) return `${queries} SQL`;
  return log?.length && !trace ? counted(log.length, 'log line') : undefined;
}

export const ExchangeCells = memo(function ExchangeCells({ exchange }: CellsProps): ReactElement {
  const { kind, name, labels, summary, problem, sent, received, status } = exchange;
  const Icon = kind === 'channel' && sent ? ArrowUp : ICONS[kind];
  const hasFrames = Boolean(sent ?? received);
  const refusal = refusalText(exchange);
  const served = serverLabel(exchange);
  const tone = hasFailed(exchange) ? 'failed' : '';
  return (
    <>
      <span className="muted">{markOf(exchange)}</span>
      <span className={`name ${tone}`} title={`${name} (${kind})`}>
        <Icon size={13} role="img" aria-label={kind} /> {name}
      </span>
      <span title={problem ?? summary}>
        {served && <span className="label served">{served}</span>}
        {labels.map((label, index) => (
          <span key={index} className="label">
            {label}
          </span>
        ))}
        {(problem ?? summary).replaceAll('\n', '↵')}
      </span>
      <span className="muted" title={`${targetOf(exchange)} ${exchange.topic}`}>
        {shortModule(targetOf(exchange))}
      </span>
      <span className={tone}>{status === 'waiting' ? '…' : outcomeOf(exchange)}</span>
      <span>{hasFrames && formatBytes(bytesOf(exchange))}</span>
      {refusal && <div className="refusal failed">{refusal}</div>}
    </>
  );
});
