import { messageOf, UserError } from '../common/user-error';
import { type Mix, type MixOptions, startMix } from './mix';

/** A VM of the project's test environment, ready to run tests as `mix test` would. `folder` is the web app's. */
export async function startTests(options: Pick<MixOptions, 'folder' | 'signal'>): Promise<Mix> {
  const mix = await startMix({ ...options, env: 'test' });
  const stop = (): void => void mix.stop();
  options.signal?.addEventListener('abort', stop);
  try {
    await mix.probe.ask('start_tests', null);
    return mix;
  } catch (error) {
    await mix.stop();
    const reason = messageOf(error);
    const way = /connect|database/i.test(reason) ? 'Check that its database server is up, and that' : 'Check that';
    throw new UserError(`The project's tests cannot start. ${way} "mix test" works in ${options.folder}.\n${reason}`);
  }
}
