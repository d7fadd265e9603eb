export type JsCommand = [string, Record<string, unknown>];

const SERVER_COMMANDS = ['push', 'patch', 'navigate'];

/** The commands in a `phx-*` binding. A plain event name is one push; a missing or broken value has none. */
export function jsCommands(attributeValue: string | null | undefined): JsCommand[] {
  if (!attributeValue) return [];
  if (!attributeValue.startsWith('[')) return [['push', { event: attributeValue }]];
  try {
    return (JSON.parse(attributeValue) as unknown[]).filter(isCommand);
  } catch {
    return [];
  }
}

/** The commands of a binding that a test can run. The rest happen in the browser alone. */
export function serverCommands(element: Element, binding: string): JsCommand[] {
  return jsCommands(element.getAttribute(binding)).filter(([name]) => SERVER_COMMANDS.includes(name));
}

export function isBound(element: Element, binding: string): boolean {
  return serverCommands(element, binding).length > 0;
}

export function dispatchesChange(element: Element): boolean {
  return jsCommands(element.getAttribute('phx-click')).some(
    ([name, options]) => name === 'dispatch' && options.event === 'change',
  );
}

export function hasClickValue(element: Element): boolean {
  if (element.getAttributeNames().some((name) => name.startsWith('phx-value-'))) return true;
  const push = jsCommands(element.getAttribute('phx-click')).find(([name]) => name === 'push');
  return push !== undefined && 'value' in push[1];
}

function isCommand(value: unknown): value is JsCommand {
  return Array.isArray(value) && typeof value[0] === 'string' && typeof value[1] === 'object' && value[1] !== null;
}
