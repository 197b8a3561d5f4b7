import { InvalidArgumentError } from 'commander';
import type { CertifyOptions } from '../../api/options.js';
import { InputError } from '../../runtime/errors.js';
import { quoted } from '../../runtime/source.js';
import { parseGap, parseSeconds, wholeNumberFrom } from '../options.js';

export type AmplSettings = Pick<
  CertifyOptions,
  'gap' | 'timeLimit' | 'maxOrder' | 'solver' | 'threads' | 'starts' | 'seed'
> & {
  readonly certificate?: string;
  readonly outlev?: number;
  /** Some callers pass it to every solver. A .sol file is written whatever it says. */
  readonly wantsol?: number;
};

function parseSolver(text: string): 'ipm' | 'scs' {
  if (text === 'ipm' || text === 'scs') return text;
  throw new InvalidArgumentError('Expected ipm or scs.');
}

const PARSERS: { readonly [Key in keyof AmplSettings]-?: (text: string) => AmplSettings[Key] } = {
  gap: parseGap,
  timeLimit: parseSeconds,
  maxOrder: wholeNumberFrom(1),
  solver: parseSolver,
  threads: wholeNumberFrom(1),
  starts: wholeNumberFrom(1),
  seed: wholeNumberFrom(0),
  certificate: (path) => path,
  outlev: wholeNumberFrom(0),
  wantsol: wholeNumberFrom(0),
};

const NAMES = Object.keys(PARSERS) as (keyof AmplSettings)[];

/** Pyomo keeps `solver` for itself, and `timelim` is the name that AMPL's own solvers have. */
const SYNONYMS = new Map([
  ['subsolver', 'solver'],
  ['timelim', 'timelimit'],
]);

/** `key=value`, `key = value` or `key value`; a value may be in quotes. */
const SETTING = /([^\s=]+)\s*(?:=\s*)?(?:"([^"]*)"|'([^']*)'|(\S*))/g;

/** From `polycert_options` and then the command's words, which overrule it. */
export function readSettings(environment: string, words: readonly string[]): AmplSettings {
  const inText = (text: string): string[][] =>
    Array.from(text.matchAll(SETTING), ([, key, ...values]) => [key, values.find((value) => value !== undefined)!]);
  // The shell has already taken the quotes off a word.
  const requoted = words.map((word) => word.replace(/^([^\s=]+)=([^"']*\s[^"']*)$/, '$1="$2"'));
  return Object.fromEntries(
    [...inText(environment), ...inText(requoted.join(' '))].map(([key, text]) => setting(key, text)),
  );
}

function setting(key: string, text: string): [string, unknown] {
  const plain = key.toLowerCase().replace(/[-_]/g, '');
  const name = NAMES.find((each) => each.toLowerCase() === (SYNONYMS.get(plain) ?? plain));
  if (name === undefined) {
    const known = NAMES.map((each) => each.replace(/[A-Z]/, (letter) => `_${letter.toLowerCase()}`));
    throw new InputError(`${quoted(key)} is no option; the options are ${known.join(', ')}`);
  }
  try {
    return [name, PARSERS[name](text)];
  } catch (error) {
    if (!(error instanceof InvalidArgumentError)) throw error;
    throw new InputError(`the option ${key} cannot be ${quoted(text)}. ${error.message}`);
  }
}
