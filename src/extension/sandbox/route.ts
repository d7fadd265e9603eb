import { UserError } from '../../common/user-error';

export interface SandboxRoute {
  path: string;
  header: string;
}

export function checkRoute(route: SandboxRoute): SandboxRoute {
  const [path, header] = [route.path.trim().replace(/^(?=\w)/, '/'), route.header.trim()];
  if (!/^\/(?!\/)[\w./~-]*$/.test(path)) throw new UserError('Give the sandbox route as a path, such as /sandbox.');
  if (!/^[\w-]+$/.test(header)) throw new UserError("Give the sandbox header's name alone, such as user-agent.");
  return { path, header };
}
