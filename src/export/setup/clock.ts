import type { FlowData } from '../../flow/data/data';
import { datesIn, daysAfter, isRecent, spellsOut } from '../../flow/data/dates';
import type { TermOf } from '../../flow/data/terms';
import type { Step } from '../../flow/step';
import * as ex from '../builders/elixir';
import type { Plan } from './plan';

const { call, raw } = ex;

const MINUTE_MS = 60_000;
/** After this many years, every date falls on the same day of the week again. */
const CALENDAR_YEARS = 28;
const UNITS = [
  ['day', 1440],
  ['hour', 60],
  ['minute', 1],
] as const;

type Moment = TermOf<'date'>;

/** Writes dates and times by their distance from the recording, so that the test means the same on any later day. */
export class Clock {
  /** The recent dates that the steps hold. */
  readonly entered: string[];
  /** Minutes from the recording, by timestamp. */
  readonly #offsets = new Map<string, number>();

  /** `timestamps` are all that the test will write. They keep their order when they are rounded. */
  constructor(
    private readonly data: FlowData,
    private readonly steps: Step[],
    private readonly dates: Plan['dates'],
    timestamps: string[] = [],
  ) {
    this.entered = datesIn(data, steps).filter((date) => this.moves(date));
    const start = Date.parse(data.recordedAt);
    const exact = new Map(timestamps.map((text) => [text, (timeOf(text) - start) / MINUTE_MS]));
    const last = { past: 0, future: 0 };
    const byDistance = [...exact].sort(
      ([one, a], [other, b]) => Math.abs(a) - Math.abs(b) || (one < other ? 1 : -1) * -Math.sign(a),
    );
    for (const [text, minutes] of byDistance) {
      const side = minutes > 0 ? 'future' : 'past';
      const [, size] = UNITS.find(([, each]) => Math.abs(minutes) >= 2 * each) ?? UNITS[2];
      last[side] = Math.max(Math.round(Math.abs(minutes) / size) * size, last[side] + 1);
      this.#offsets.set(text, minutes > 0 ? last[side] : -last[side]);
    }
  }

  /** A date stays as it is if it is old, or if something that the person did or asserted spells it out. */
  moves(date: string, isTimed = false): boolean {
    const day = date.slice(0, 10);
    return (
      (isTimed || isRecent(this.data, day)) &&
      !this.steps.some((step) => !('suggested' in step && step.suggested) && spellsOut(step, day))
    );
  }

  /** How a recent date is spelled in the test, unless the test works it out. */
  spelling(date: string): string | undefined {
    const years = this.dates === 'long_past' ? CALENDAR_YEARS : 0;
    return this.dates === 'relative' ? undefined : `${Number(date.slice(0, 4)) - years}${date.slice(4, 10)}`;
  }

  day(date: string): ex.Expr {
    if (this.spelling(date)) return raw(`~D[${this.spelling(date)}]`);
    const days = daysAfter(this.data, date);
    return days === 0 ? call('Date.utc_today') : call('Date.add', [call('Date.utc_today'), ex.number(days)]);
  }

  /** Whether the app took the timestamp from its clock, so that no test can know it. */
  isFromClock({ $, text }: Moment): boolean {
    return $ !== 'date' && this.moves(text) && !this.entered.includes(text.slice(0, 10));
  }

  write({ $, text }: Moment, isTimed = false): ex.Expr {
    const sigil = { date: 'D', naive: 'N', utc: 'U' }[$ as string];
    const fixed = raw(`~${sigil}[${text.replace('T', ' ').replace(/[+-]\d\d:\d\d$/, 'Z')}]`);
    if (!this.moves(text, isTimed)) return fixed;
    if ($ === 'date') return this.day(text);
    const module = $ === 'utc' ? 'DateTime' : 'NaiveDateTime';
    const minutes = this.#offsets.get(text);
    if (minutes === undefined || this.entered.includes(text.slice(0, 10)))
      return call(`${module}.new!`, [this.day(text), raw(`~T[${/T([\d:.]+)/.exec(text)?.[1]}]`)]);
    const [unit, size] = UNITS.find(([, each]) => minutes % each === 0) ?? UNITS[2];
    return fromNow(module, text.includes('.'))([ex.number(minutes / size), ex.atom(unit)]);
  }
}

function timeOf(text: string): number {
  return Date.parse(/Z$|[+-]\d\d:\d\d$/.test(text) ? text : `${text}Z`);
}

/** Ecto refuses microseconds in a field that has none, and their absence in one that has. */
function fromNow(module: string, isPrecise: boolean): ReturnType<typeof ex.helper> {
  const name = `${isPrecise ? 'precise_' : ''}${module === 'DateTime' ? '' : 'naive_'}from_now`;
  const stages = [
    call(`${module}.add`, [raw('amount'), raw('unit')]),
    ...(isPrecise ? [] : [call(`${module}.truncate`, [raw(':second')])]),
  ];
  return ex.helper(name, [ex.defp(name, ['amount', 'unit'], [ex.chain(call(`${module}.utc_now`), stages)])]);
}
