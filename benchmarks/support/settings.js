import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { Unavailable, UsageError } from './errors.js';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** An option with no `value` is a switch. */
export const OPTIONS = {
  pglib: { value: 'DIR', about: 'a clone of PGLib-OPF, in place of $POLYCERT_DATA/pglib' },
  only: { value: 'REGEXP', about: 'the cases whose names match' },
  buses: { value: 'FROM-TO', about: "the PGLib cases of these sizes, in place of the suite's own range" },
  repeats: { value: 'N', about: 'how often to time a process that takes under 5 s', default: '3' },
  'time-cap': { value: 'S', about: "end a process after this time, in place of the suite's own cap" },
  'memory-cap': { value: 'MB', about: 'end a process that holds more memory', default: '8000' },
  build: { value: 'DIR', about: 'the built checkout to measure, in place of this one' },
  against: { value: 'DIR', about: 'against, speed: the built checkout to compare with' },
  command: { value: 'WORDS', about: 'against: the command and its flags', default: 'certify --max-order 1' },
  files: { value: 'GLOB', about: 'against: these problems, in place of PGLib; may be repeated', multiple: true },
  same: { about: 'against: fail unless values and certificates are equal' },
  'no-certificates': { about: 'against: write none, and so time none' },
  out: { value: 'DIR', about: 'scenarios: keep the solutions here, and resume from them' },
  scip: { value: 'PROGRAM', about: 'global: where SCIP is', default: 'scip' },
  'at-once': { about: 'global: run SCIP and polycert at the same time, each on a core of its own' },
  'with-csdp': { about: 'opf: run CSDP too, which is the slowest' },
  'with-tests': { about: 'install: run the tests in the fresh clone too' },
  help: { about: 'list the suites and the options' },
};

/** npm runs a script in the checkout; paths are meant from where it was called. */
export const userPath = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);

function positive(flags, name) {
  if (flags[name] === undefined) return undefined;
  if (Number(flags[name]) > 0) return Number(flags[name]);
  throw new UsageError(`--${name} takes a positive number, not "${flags[name]}"`);
}

function builtCommand(checkout) {
  const cli = join(checkout, 'dist', 'cli.js');
  if (!existsSync(cli)) throw new UsageError(`${cli} does not exist: run "npm ci" in ${checkout}`);
  return cli;
}

function busRange(text) {
  const range = /^(\d+)-(\d+)$/.exec(text);
  if (range === null) throw new UsageError(`--buses takes a range such as 0-300, not "${text}"`);
  return range.slice(1).map(Number);
}

/** The function that applies --only to a suite's cases. A suite with no case left is skipped, not passed. */
function picker(only = '') {
  let pattern;
  try {
    pattern = new RegExp(only);
  } catch (error) {
    throw new UsageError(`--only: ${error.message}`);
  }
  return (cases) => {
    const picked = cases.filter(({ name, file }) => pattern.test(name ?? file));
    if (picked.length === 0) throw new Unavailable('no case of this suite is selected');
    return picked;
  };
}

export function readSettings() {
  const typed = Object.entries(OPTIONS).map(([name, o]) => [name, { ...o, type: o.value ? 'string' : 'boolean' }]);
  const { values: flags, positionals } = parseArgs({ options: Object.fromEntries(typed), allowPositionals: true });
  return {
    suites: positionals,
    help: flags.help,
    pglib: userPath(flags.pglib),
    pick: picker(flags.only),
    buses: flags.buses && busRange(flags.buses),
    repeats: positive(flags, 'repeats'),
    timeCap: positive(flags, 'time-cap'),
    memoryCap: positive(flags, 'memory-cap'),
    cli: builtCommand(userPath(flags.build) ?? CHECKOUT),
    otherCli: flags.against && builtCommand(userPath(flags.against)),
    command: flags.command.trim().split(/\s+/),
    files: flags.files,
    same: flags.same,
    certificates: !flags['no-certificates'],
    out: userPath(flags.out),
    scip: flags.scip.includes('/') ? userPath(flags.scip) : flags.scip,
    atOnce: flags['at-once'],
    withCsdp: flags['with-csdp'],
    withTests: flags['with-tests'],
  };
}
