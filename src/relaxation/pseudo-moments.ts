import type { Monomial } from '../algebra/monomial.js';
import { monomialTerms, type ComplexValue, type Terms } from '../algebra/terms.js';
import type { MomentSource } from './extraction/index.js';
import type { Relaxation } from './relaxation.js';
import { INVARIANT } from './sparsity/symmetry.js';

/** L(p) at a primal solution, for p in the user's variables; undefined if the relaxation lacks one of its moments. */
export function expectation({ plan, table }: Relaxation, x: Float64Array, terms: Terms): ComplexValue | undefined {
  let [re, im] = [0, 0];
  for (const term of plan.frame.shift(terms)) {
    const moment = table.valueOf(term.monomial, x);
    if (moment === undefined) {
      if (plan.symmetry.grade(term.monomial) === INVARIANT) return undefined;
      continue;
    }
    re += term.re * moment.re - term.im * moment.im;
    im += term.re * moment.im + term.im * moment.re;
  }
  return { re, im };
}

export function momentSource(relaxation: Relaxation, x: Float64Array): MomentSource {
  const { frame, cliques, request, symmetry } = relaxation.plan;
  return {
    kinds: frame.kinds,
    cliques,
    conjugates: request.hierarchy === 'real',
    phases: symmetry.freePhases(),
    moment: (monomial: Monomial) => expectation(relaxation, x, monomialTerms(monomial)),
  };
}
