/** The calls of Plug, Guardian, Pow and Ash with which a test gives a conn its user. */
const PUTS_USER =
  /\b(?:init_test_session|put_session|Plug\.sign_in|assign_current_user|store_in_session)\b|\bassign\([^)]*:current_\w+/;
/** A context is a map, taken apart or whole. A first parameter called `conn` is the conn itself. */
const TAKES_CONTEXT = /^\(\s*(?:%\{[^()]*\}(?:\s*=\s*\w+)?|(?!conn\b)\w+(?:\s*=\s*%\{[^()]*\})?)\s*(?:\\\\[^,()]*)?\)/;

interface Definition {
  name: string;
  isPublic: boolean;
  /** All that follows the name, up to the next definition. */
  rest: string;
}

/** Goes by what a function does, by itself or through others of its module, since a team can call it anything. */
export function loginCallbacksIn(moduleCode: string): string[] {
  const definitions = definitionsIn(moduleCode);
  const logIn = new Set<string>();
  const logsIn = ({ rest }: Definition): boolean =>
    PUTS_USER.test(rest) || (rest.match(/\b[a-z_]\w*[?!]?(?=\()/g) ?? []).some((called) => logIn.has(called));
  for (let known = -1; known < logIn.size;) {
    known = logIn.size;
    for (const { name } of definitions.filter(logsIn)) logIn.add(name);
  }
  const callbacks = definitions.filter((each) => each.isPublic && logsIn(each) && isCallback(each));
  return [...new Set(callbacks.map(({ name }) => name))];
}

/** It takes the context, and gives back a `conn:` for it. */
function isCallback({ rest }: Definition): boolean {
  const [head] = TAKES_CONTEXT.exec(rest) ?? [];
  return head !== undefined && /\bconn:|:conn\b/.test(rest.slice(head.length));
}

function definitionsIn(code: string): Definition[] {
  return code.split(/^[ \t]*(?=(?:defp?|setup|setup_all|using)\b)/m).flatMap((piece) => {
    const [head, keyword, name] = /^(defp?)\s+([a-z_]\w*[?!]?)/.exec(piece) ?? [];
    return head && name ? { name, isPublic: keyword === 'def', rest: piece.slice(head.length) } : [];
  });
}
