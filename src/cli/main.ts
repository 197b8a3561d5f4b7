#!/usr/bin/env node
import { InputError } from '../runtime/errors.js';
import { reportFailure } from './failure.js';
import { createProgram } from './program.js';
import { tuneEngine } from '../node/tuning.js';

process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') process.exitCode = reportFailure(new InputError(`cannot print: ${error.message}`));
});
// With stderr closed there is nowhere to complain, and the exit status must still say what happened.
process.stderr.on('error', () => {});

tuneEngine();

// The process is left to end by itself: process.exit() would cut off output that a pipe has not yet taken.
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
