import { mapDeep } from '../common/map-deep';
import { UserError } from '../common/user-error';
import type { Flow } from './flow';
import type { Address } from './sent-event';
import type { Step } from './step';

// Plume takes a number in an address for a record's id. The user may know that it is the same in every database.

const SEPARATORS = /([/?&=])/;
const NUMBER = /^\d+(?:$|-[a-z])/;

/** A number in an address, and the start of the address up to it, such as `/docs/3`. */
export interface RouteNumber {
  value: string;
  prefix: string;
  isLiteral: boolean;
}

export function routeNumbers({ path, pattern = path }: Address): RouteNumber[] {
  const [parts, masked] = [path.split(SEPARATORS), pattern.split(SEPARATORS)];
  return parts.flatMap((value, index) => {
    const isLiteral = masked[index] !== '*';
    if (value === '*' || (isLiteral && !NUMBER.test(value))) return [];
    return { value, prefix: parts.slice(0, index + 1).join(''), isLiteral };
  });
}

/** Marks one number, wherever the step has an address that begins with `prefix`. */
export function withLiteral(step: Step, prefix: string, isLiteral: boolean): Step {
  return marking(step, (number) => (number.prefix === prefix ? isLiteral : number.isLiteral));
}

/** Each literal is a number, such as `3`, or the start of an address, such as `/docs/3`, for all the numbers in it. */
export function withLiterals(flow: Flow, literals: string[]): Flow {
  const unused = new Set(literals);
  const isNamed = ({ value, prefix }: RouteNumber, path: string): boolean => {
    const naming = literals.filter(
      (literal) => literal === value || (startsAt(path, literal) && startsAt(literal, prefix)),
    );
    for (const literal of naming) unused.delete(literal);
    return naming.length > 0;
  };
  const steps = flow.steps.map((step) => marking(step, (number, path) => isNamed(number, path) || number.isLiteral));
  const [missing] = unused;
  if (missing === undefined) return { ...flow, steps };
  throw new UserError(
    `No address in "${flow.name}" has ${JSON.stringify(missing)}. Give a number such as 3, or a path such as /docs/3.`,
  );
}

function startsAt(address: string, start: string): boolean {
  return address.startsWith(start) && /^(?:$|[/?&#])/.test(address.slice(start.replace(/\/$/, '').length));
}

function marking(step: Step, isLiteral: (number: RouteNumber, path: string) => boolean): Step {
  const mark = <Own extends Address>(address: Own): Own => {
    const ids = routeNumbers(address).filter((number) => !isLiteral(number, address.path));
    const parts = address.path.split(SEPARATORS);
    for (const { prefix } of ids) parts[prefix.split(SEPARATORS).length - 1] = '*';
    return { ...address, pattern: parts.includes('*') ? parts.join('') : undefined };
  };
  const marked = mapDeep(step, (part, key) => {
    const isAddress = ['page', 'lands', 'events'].includes(key) && typeof (part as Address)?.path === 'string';
    return isAddress && (part as { type?: string }).type !== 'fetch' ? mark(part as Address) : part;
  });
  return marked.type === 'visit' ? mark(marked) : marked;
}
