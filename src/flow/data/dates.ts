import type { Step } from '../step';
import { isHas } from '../step-kinds';
import type { FlowData } from './data';

export const DAY_MS = 86_400_000;
export const ISO_DATE = /(?<!\d)\d{4}-\d\d-\d\d(?!\d)/g;
/** A date from longer ago is a fact, such as a birthday. A later one is likely to matter by its distance from today. */
const RECENT_DAYS = 400;

/** Days from the recording to the date, or to the day of a timestamp. */
export function daysAfter({ recordedAt }: FlowData, date: string): number {
  return Math.round((Date.parse(date.slice(0, 10)) - Date.parse(recordedAt.slice(0, 10))) / DAY_MS);
}

export function isRecent(data: FlowData, date: string): boolean {
  return daysAfter(data, date) > -RECENT_DAYS;
}

/** The recent dates that the steps hold as `2026-12-21`. */
export function datesIn(data: FlowData, steps: Step[]): string[] {
  return [...new Set(JSON.stringify(steps).match(ISO_DATE))].filter((date) => isRecent(data, date));
}

/** Whether the step needs the date in a spelling that a test cannot work out: `21 Dec 2026`, or in a row's selector. */
export function spellsOut(step: Step, date: string): boolean {
  if (!isHas(step))
    return new RegExp(`contains\\([^)]*${date}`).test(JSON.stringify('target' in step && step.target?.locator));
  if (step.selector.includes(date)) return true;
  const text = step.text?.replaceAll(date, '') ?? '';
  const [year, month, day] = date.split('-').map(Number);
  const numbers = text.match(/\d+/g)?.map(Number) ?? [];
  const monthName = new Date(date).toLocaleString('en', { month: 'short', timeZone: 'UTC' });
  const others = numbers.toSpliced(numbers.indexOf(day ?? 0), 1);
  return (
    numbers.includes(day ?? 0) &&
    (others.includes(year ?? 0) || others.includes(month ?? 0) || text.includes(monthName))
  );
}
