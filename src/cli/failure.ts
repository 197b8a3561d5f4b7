import { existsSync } from 'node:fs';
import { CommanderError } from 'commander';
import { InputError, ParseError } from '../runtime/errors.js';
import { EXIT } from './exit.js';
import { eraseProgress } from './progress.js';

let hasPrintedResult = false;

/** Under `--json` stdout holds one object, so an error that follows the result goes to stderr alone. */
export function printResult(text: string): void {
  hasPrintedResult = true;
  process.stdout.write(`${text}\n`);
}

/** Prints one message, unless the argument parser already has, and returns the exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return EXIT.done;
    printAsJson({ message: error.message.replace(/^error: /, ''), file: null, line: null });
    return EXIT.badInput;
  }
  eraseProgress();
  if (error instanceof InputError) {
    process.stderr.write(`error: ${error.message}\n`);
    printAsJson({ message: error.message, ...placeOf(error) });
    return EXIT.badInput;
  }
  const cause = error instanceof Error ? (process.env.POLYCERT_DEBUG ? error.stack : error.message) : error;
  process.stderr.write(`internal error: ${cause}\nThis is a fault in polycert. POLYCERT_DEBUG=1 shows where.\n`);
  printAsJson({ message: `internal error: ${cause}`, file: null, line: null });
  return EXIT.fault;
}

interface Place {
  readonly file: string | null;
  readonly line: number | null;
}

/** A refusal that has no line opens with its file's name, if it is about a file. */
function placeOf(error: InputError): Place {
  if (error instanceof ParseError) return { file: error.file, line: error.line };
  const [opening, cause] = error.message.split(': ');
  const isGiven = process.argv.slice(2).some((word) => word === opening || word.endsWith(`=${opening}`));
  return { file: cause !== undefined && (isGiven || existsSync(opening)) ? opening : null, line: null };
}

/** The flag is read from the raw arguments, since parsing them may be what failed. */
function printAsJson(error: Place & { readonly message: string }): void {
  const words = process.argv.slice(2);
  const flags = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  if (flags.includes('--json') && !hasPrintedResult) printResult(JSON.stringify({ error }));
}
