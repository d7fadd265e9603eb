import { messageOf } from '../src/common/user-error';

/** Exits 0 if the script succeeds, 1 if it does not, and 2 with the message of any error that it throws. */
export async function runScript(main: () => boolean | Promise<boolean>): Promise<void> {
  try {
    process.exitCode = (await main()) ? 0 : 1;
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 2;
  }
}
