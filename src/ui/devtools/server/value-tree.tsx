import { type ReactElement, type ReactNode, useState } from 'react';
import { counted, formatBytes } from '../../../common/units';
import { messageOf } from '../../../common/user-error';
import {
  type Collection,
  isCollection,
  type Item,
  isText,
  preview,
  type Text,
  type Value,
} from '../../../wire/trace/value';
import { Button } from '../../shared/button';
import { usePanel } from '../store';
import { moreOf } from './project';

const PREVIEW_LENGTH = 200;

interface TreeProps {
  items: Item[];
  /** How many levels are open at first. */
  open?: number;
  /** Goes after an item of the first level. */
  noteOf?(key: string): ReactNode;
}

export function ValueTree({ items, open = 0, noteOf }: TreeProps): ReactElement {
  return (
    <ul className="outline values">
      {items.map(([key, value], index) => (
        <li key={`${index} ${key}`}>
          <ValueNode label={<span className="key">{key}: </span>} value={value} open={open} note={noteOf?.(key)} />
        </li>
      ))}
    </ul>
  );
}

interface NodeProps {
  label?: ReactNode;
  value: Value;
  open?: number;
  note?: ReactNode;
}

export function ValueNode({ label, value, open = 0, note }: NodeProps): ReactElement {
  if (isCollection(value)) return <Branch label={label} value={value} open={open} note={note} />;
  return (
    <code>
      {label}
      {isText(value) ? (
        <span className="string">
          "<LongText value={value} />"
        </span>
      ) : (
        <span className="value">{value}</span>
      )}
      {note}
    </code>
  );
}

export function LongText({ value }: { value: Text }): ReactElement {
  const { parts, more } = useParts(value, formatBytes);
  return (
    <>
      {parts.map((part) => part.text).join('')}
      {more}
    </>
  );
}

function Branch({ label, value, open = 0, note }: NodeProps & { value: Collection }): ReactElement {
  const [isOpen, setOpen] = useState(open > 0);
  const { parts, more } = useParts(value, (left) => counted(left, 'item'));
  const size = counted(value.items.length + (value.left ?? 0), 'item');
  return (
    <details
      open={isOpen}
      onToggle={({ target, currentTarget }) => target === currentTarget && setOpen(currentTarget.open)}
    >
      <summary>
        <code>
          {label}
          <span className="preview">
            {!isOpen
              ? preview(value, PREVIEW_LENGTH)
              : value.type.startsWith('%')
                ? `${value.type}{}`
                : `${value.type}, ${size}`}
          </span>
          {note}
        </code>
      </summary>
      {isOpen && <ValueTree items={parts.flatMap((part) => part.items)} open={open - 1} />}
      {isOpen && more}
    </details>
  );
}

/** The parts of a value that have been fetched so far, and the control that fetches the next. */
function useParts<Part extends Text | Collection>(
  first: Part,
  amount: (left: number) => string,
): { parts: Part[]; more: ReactNode } {
  const [fetched, setFetched] = useState<{ first: Part; parts: Part[]; failure?: string }>();
  const isLive = usePanel((state) => state.hasProject && !state.file);
  const { parts = [first], failure } = fetched?.first === first ? fetched : {};
  const { left, rest } = parts.at(-1) ?? first;
  if (!left) return { parts, more: null };
  if (!isLive || !rest || failure) {
    const why = failure ?? (isLive ? 'too large to keep' : 'not in this capture');
    return { parts, more: <span className="more muted">{` … ${amount(left)} more: ${why}`}</span> };
  }
  const fetchMore = (): Promise<void> =>
    moreOf(rest).then(
      (part) =>
        setFetched(part ? { first, parts: [...parts, part as Part] } : { first, parts, failure: 'no longer kept' }),
      (error: unknown) => setFetched({ first, parts, failure: messageOf(error) }),
    );
  return {
    parts,
    more: (
      <Button variant="plain" className="more" onClick={() => void fetchMore()}>
        Show more ({amount(left)} left)
      </Button>
    ),
  };
}
