import { variableOf } from '../../src/algebra/monomial.js';
import { variableNames } from '../../src/algebra/variables.js';
import { Polynomial, Problem } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';

/** The same problem with the objective, the `pick`th row or continuous variable, or all variables, times `factor`. */
export function rescale(problem, what, factor, pick = 0) {
  const { names, kinds } = compile(problem);
  const continuous = names.filter((_, at) => kinds[at] === 'real' || kinds[at] === 'complex');
  const chosen = { variable: [continuous[pick % continuous.length]], variables: continuous }[what] ?? [];
  const isChosen = (symbol) => chosen.includes(variableNames[variableOf(symbol)]);
  const change = ({ terms }, scale) =>
    Polynomial.sum(
      terms.map((term) =>
        term.monomial.filter(isChosen).reduce((p) => p.mul(factor), Polynomial.fromTerms([term]).mul(scale)),
      ),
    );
  const result = new Problem()[problem.sense](change(problem.objective, what === 'objective' ? factor : 1));
  problem.constraints.forEach((constraint, at, all) => {
    const scale = what === 'row' && at === pick % all.length ? factor : 1;
    const times = (side) => (typeof side === 'number' ? side * scale : { re: side.re * scale, im: side.im * scale });
    const { name, kind, body, lower, upper } = constraint;
    const sides = scale === 1 ? constraint : { kind, lower: times(lower), upper: times(upper) };
    result.subjectTo(name, { ...sides, body: change(body, scale) }, constraint);
  });
  return result;
}
