import {
  ArrowDown,
  ArrowUp,
  CornerUpRight,
  FileQuestionMark,
  HeartPulse,
  LogIn,
  type LucideIcon,
  Minus,
  Plug,
  Radio,
  RefreshCw,
  Upload,
  Zap,
} from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { formatBytes } from '../../common/units';
import { bytesOf, type Exchange, type Kind, outcomeOf, targetOf } from '../../wire/capture/exchange';
import { hasFailed } from './rows';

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
};

interface CellsProps {
  exchange: Exchange;
  /** Changes when the exchange does, which happens in place. */
  revision: string;
}

export const ExchangeCells = memo(function ExchangeCells({ exchange }: CellsProps): ReactElement {
  const { kind, name, labels, summary, problem, sent, received, number, status } = exchange;
  const Icon = kind === 'channel' && sent ? ArrowUp : ICONS[kind];
  const hasFrames = Boolean(sent ?? received);
  const tone = hasFailed(exchange) ? 'failed' : '';
  return (
    <>
      <span className="muted">{hasFrames && number}</span>
      <span className={`name ${tone}`} title={`${name} (${kind})`}>
        <Icon size={13} role="img" aria-label={kind} /> {name}
      </span>
      <span title={problem ?? summary}>
        {labels.map((label, index) => (
          <span key={index} className="label">
            {label}
          </span>
        ))}
        {(problem ?? summary).replaceAll('\n', '↵')}
      </span>
      <span className="muted" title={`${targetOf(exchange)} ${exchange.topic}`}>
        {targetOf(exchange).replace(/^\w+Web\./, '')}
      </span>
      <span className={tone}>{status === 'waiting' ? '…' : outcomeOf(exchange)}</span>
      <span>{hasFrames && formatBytes(bytesOf(exchange))}</span>
    </>
  );
});
