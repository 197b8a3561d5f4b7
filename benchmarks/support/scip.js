// SCIP, given a real problem in its PIP format.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { library } from './polycert.js';
import { scratch } from './process.js';

const signed = (number) => `${number < 0 ? '-' : '+'} ${Math.abs(number)}`;

function printTerms(terms) {
  const factors = (monomial) =>
    [...new Set(monomial)].map((symbol) => {
      const power = monomial.filter((other) => other === symbol).length;
      return `x${symbol / 2}${power > 1 ? `^${power}` : ''}`;
    });
  return terms.map(({ monomial, re }) => [signed(re), ...factors(monomial)].join(' ')).join('\n  ');
}

function printConstraint({ body, lower, upper }, place) {
  const constant = body.terms.find(({ monomial }) => monomial.length === 0)?.re ?? 0;
  const terms = printTerms(body.terms.filter(({ monomial }) => monomial.length > 0));
  const sides = lower.re === upper.re ? { '=': lower.re } : { '>=': lower.re, '<=': upper.re };
  return Object.entries(sides)
    .filter(([, side]) => Number.isFinite(side))
    .map(([sign, side], k) => ` c${place}_${k}: ${terms} ${sign} ${side - constant}`);
}

/** Writes a .pop file of real and whole variables as a PIP file, and returns its path. */
export async function writePip(settings, path) {
  const text = readFileSync(path, 'utf8');
  const problem = (await library(settings)).readPop(text);
  const declarations = [...text.matchAll(/^(real|binary|integer) (.*)$/gm)];
  const kinds = declarations.flatMap(([, kind, names]) => names.split(',').map(() => kind));
  const named = (...wanted) => problem.declared.filter((_, k) => wanted.includes(kinds[k])).map((v) => ` x${v}`);
  const lines = [
    problem.sense,
    ` objective: ${printTerms(problem.objective.terms)}`,
    'subject to',
    ...problem.constraints.flatMap(printConstraint),
    'bounds',
    ...named('real', 'integer').map((name) => `${name} free`),
    ...['generals', ...named('integer'), 'binaries', ...named('binary'), 'end'],
  ];
  const file = join(scratch, 'problem.pip');
  writeFileSync(file, `${lines.join('\n')}\n`);
  return file;
}

export function scipCommand({ scip }, file, { gap, seconds }) {
  const limits = `set limits gap ${gap} set limits time ${seconds}`;
  return [scip, '-c', `read ${file} ${limits} optimize quit`];
}

/** What SCIP's closing lines say. */
export function readScipLog(log) {
  const field = (label) => new RegExp(`^${label}\\s*: (.*)$`, 'm').exec(log)?.[1] ?? '';
  return {
    isClosed: /optimal solution found|gap limit reached/.test(field('SCIP Status')),
    cost: parseFloat(field('Primal Bound')),
    gap: parseFloat(field('Gap')) / 100,
    nodes: parseInt(field('Solving Nodes')),
  };
}
