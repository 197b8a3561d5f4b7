import { InputError } from '../runtime/errors.js';
import type { BoundOptions, CertifyOptions, RelaxationOptions, RunOptions, SolveOptions } from './options.js';

interface Rule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

type Rules<Options> = Readonly<Record<keyof Options, Rule>>;

const oneOf = (...choices: string[]): Rule => ({
  expected: choices.join(' or '),
  accepts: (value) => choices.includes(value as string),
});
const ofType = (type: string, expected: string): Rule => ({ expected, accepts: (value) => typeof value === type });
const wholeFrom = (least: number): Rule => ({
  expected: `a whole number, ${least} or more`,
  accepts: (value) => Number.isInteger(value) && (value as number) >= least,
});
const FLAG = ofType('boolean', 'true or false');
const NOT_NEGATIVE: Rule = {
  expected: 'a number, 0 or more',
  accepts: (value) => typeof value === 'number' && value >= 0,
};
const SOLVER = oneOf('ipm', 'scs');

const RUN_RULES: Rules<RunOptions> = {
  timeLimit: NOT_NEGATIVE,
  signal: ofType('object', 'an AbortSignal'),
  onProgress: ofType('function', 'a function'),
  threads: wholeFrom(1),
};

export const SOLVE_RULES: Rules<SolveOptions> = {
  ...RUN_RULES,
  form: oneOf('polar', 'rectangular'),
  starts: wholeFrom(1),
  seed: wholeFrom(0),
};

export const RELAXATION_RULES: Rules<RelaxationOptions> = {
  order: {
    expected: "a number, 'GLOB=D', a list of these, or orders by name",
    accepts: (value) =>
      value?.constructor === Object
        ? Object.values(value).every(Number.isInteger)
        : [value].flat().every((rule) => ['number', 'string'].includes(typeof rule)),
  },
  hierarchy: oneOf('complex', 'real'),
  dense: FLAG,
  cliques: {
    expected: 'lists of variable names',
    accepts: (value) => Array.isArray(value) && value.every(Array.isArray),
  },
  cone: oneOf('psd', 'soc'),
  symmetry: FLAG,
  conjugateBlock: FLAG,
  termSparsity: FLAG,
  termSparsitySteps: wholeFrom(1),
  fullIdeal: FLAG,
};

export const BOUND_RULES: Rules<BoundOptions> = {
  ...RUN_RULES,
  ...RELAXATION_RULES,
  solver: SOLVER,
  dryRun: FLAG,
  tolerance: {
    expected: 'a number between 0 and 1',
    accepts: (value) => typeof value === 'number' && value > 0 && value < 1,
  },
  onIteration: ofType('function', 'a function'),
  fromSolution: {
    expected: "a solution file's text, or {text, file}",
    accepts: (value) => typeof value === 'string' || typeof (value as { text?: unknown } | null)?.text === 'string',
  },
};

export const CERTIFY_RULES: Rules<CertifyOptions> = {
  ...SOLVE_RULES,
  gap: NOT_NEGATIVE,
  maxOrder: wholeFrom(1),
  solver: SOLVER,
  from: { expected: 'a certificate', accepts: (value) => typeof value === 'object' && value !== null },
  fromName: ofType('string', 'a string'),
  secondsPerProofByte: NOT_NEGATIVE,
};

/** A misspelt option would silently run something other than what was asked for. */
export function validateOptions(options: object, rules: Readonly<Record<string, Rule>>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      throw new InputError(`unknown option ${name}; the options are ${Object.keys(rules).join(', ')}`);
    }
    if (!rules[name].accepts(value)) {
      throw new InputError(`the option ${name} must be ${rules[name].expected}, but got ${String(value)}`);
    }
  }
}
