#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../../package.json';
import { messageOf } from '../common/user-error';
import { exportCommand } from './export/command';
import { inspectCommand } from './inspect/command';
import { openCommand } from './open/command';
import { recordCommand } from './record/command';
import { replayCommand } from './replay/command';

const program = new Command('plume')
  .description('record a flow in a Phoenix app, and save it as a test')
  .version(version)
  .addCommand(openCommand())
  .addCommand(recordCommand())
  .addCommand(exportCommand())
  .addCommand(replayCommand())
  .addCommand(inspectCommand());

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  console.error(`plume: ${messageOf(error)}`);
  process.exitCode = 1;
}
