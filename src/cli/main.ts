import { InputError } from '../runtime/errors.js';
import { reportFailure } from './failure.js';
import { createProgram } from './program.js';

process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') process.exitCode = reportFailure(new InputError(`cannot print: ${error.message}`));
});
// With stderr closed there is nowhere to complain, and the exit status must still say what happened.
process.stderr.on('error', () => {});

async function main(): Promise<void> {
  const words = process.argv.slice(2);
  if (!words.includes('-AMPL')) await createProgram().parseAsync(words[0] === '-v' ? ['-V'] : words, { from: 'user' });
  else await (await import('./ampl/protocol.js')).answerAmpl(words.filter((word) => word !== '-AMPL'));
}

// The process is left to end by itself: process.exit() would cut off output that a pipe has not yet taken.
main().catch((error: unknown) => (process.exitCode = reportFailure(error)));
