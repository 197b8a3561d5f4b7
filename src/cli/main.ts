#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../runtime/errors.js';
import { EXIT } from './exit.js';
import { createProgram } from './program.js';
import { eraseProgress } from './progress.js';
import { tuneEngine } from '../node/tuning.js';

/** Prints one message, unless the argument parser already has, and returns the exit status. */
function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  eraseProgress();
  if (error instanceof InputError) {
    process.stderr.write(`error: ${error.message}\n`);
    return EXIT.badInput;
  }
  const cause = error instanceof Error ? (process.env.POLYCERT_DEBUG ? error.stack : error.message) : error;
  process.stderr.write(`internal error: ${cause}\nThis is a fault in polycert. POLYCERT_DEBUG=1 shows where.\n`);
  return EXIT.fault;
}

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
