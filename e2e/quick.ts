/**
 * The browser tests of `npm test`: each feature's main path, by its file and the start of its title.
 * `npm run test:long` runs all the others.
 */
export const QUICK_TESTS: Record<string, string[]> = {
  'addresses.spec.ts': ["a login link's token is never stored"],
  'devtools.spec.ts': ['shows what a click did', "gets the server's side from the command"],
  'editor-library.spec.ts': ['saves to a project'],
  'editor-recording.spec.ts': ['records through the popup'],
  'editor-steps.spec.ts': ['gives each step its verdict'],
  'gauntlet.spec.ts': [
    'assertions/picked_value',
    'bindings/keys_and_blur',
    'components/portal_component_form',
    'controllers/dead_form',
    'fields/choices',
    'hooks/hook_push',
    'locators/labels',
    'logins/login_no_echo',
    'navigation/navigation',
    'record-ids/crud',
    'refusals/channel_push',
    'submits/live_submitters',
    'timing/assign_async',
    'uploads/multi_upload',
  ],
  'gestures.spec.ts': ['records and replays every kind of click'],
  'idle.spec.ts': ['a page gets the recorder'],
  'project-link.spec.ts': ['a recording gets its rows'],
  'quick.spec.ts': ['each quick test'],
  'record-assert.spec.ts': ['offers text, count'],
  'record-cli.spec.ts': ['records until SIGINT'],
  'record-navigation.spec.ts': ['back, forward, reload'],
  'record-privacy.spec.ts': ['a password is in no storage'],
  'replay-cli.spec.ts': ['prints a line per step'],
};

/** Playwright matches these against a test's file, groups and title, joined by spaces. */
export const QUICK_PATTERNS = Object.entries(QUICK_TESTS).flatMap(([file, titles]) =>
  titles.map((title) => new RegExp(`(^| )${literal(file)} (.* )?${literal(title)}`)),
);

function literal(text: string): string {
  return text.replace(/[^\w ]/g, '\\$&');
}
