import { variableOf } from '../../algebra/monomial.js';
import { addTerms, degreeOf, scaleTerms, variablesOf, type Terms } from '../../algebra/terms.js';
import { hasMatrices, type Box, type Model } from '../../problem/model.js';
import type { Fact } from '../../relaxation/facts.js';

/** With more variables, one eigenvalue decomposition takes as long as a sparse relaxation. */
const MOST_VARIABLES = 300;

/** A problem of degree 2 in bounded real variables, or such a relaxation of the model. */
export interface Quadratic {
  readonly variables: readonly number[];
  /** The model's objective, less the epigraph's row times its weight. */
  readonly objective: Terms;
  /** The one row that limits a variable which stands for the objective. */
  readonly epigraph?: { readonly fact: Fact; readonly weight: number; readonly variable: number };
  readonly linearEquations: readonly Fact[];
  readonly linearInequalities: readonly Fact[];
  readonly curved: readonly Fact[];
  /** Whether those are all the rows of several variables. */
  readonly isWhole: boolean;
  /** How many different products of two variables occur. */
  readonly productCount: number;
}

/** Undefined unless the objective is of that kind, and something is not linear. Rows of another kind are left out. */
export function quadraticOf(model: Model, given: readonly Fact[], { lower, upper }: Box): Quadratic | undefined {
  if (model.kinds.includes('complex') || hasMatrices(model)) return undefined;
  const rows = given.filter(({ body }) => degreeOf(body) > 1 || variablesOf(body).length > 1);
  const epigraph = epigraphOf(model, rows);
  const objective = epigraph
    ? addTerms(model.objective, scaleTerms(epigraph.fact.body, -epigraph.weight)).filter(
        ({ monomial }) => variableOf(monomial[0] ?? -1) !== epigraph.variable,
      )
    : model.objective;
  const fits = (terms: Terms): boolean =>
    degreeOf(terms) <= 2 && variablesOf(terms).every((variable) => upper[variable] - lower[variable] < Infinity);
  const others = rows.filter((fact) => fact !== epigraph?.fact);
  const facts = others.filter(({ kind, body }) => (kind === 'zero' || kind === 'nonnegative') && fits(body));
  const terms = [...objective, ...facts.flatMap(({ body }) => body)];
  const variables = variablesOf(terms);
  if (!fits(objective) || degreeOf(terms) < 2 || variables.length > MOST_VARIABLES) return undefined;
  const linear = facts.filter(({ body }) => degreeOf(body) === 1);
  const products = terms.filter(({ monomial }) => monomial.length === 2 && monomial[0] !== monomial[1]);
  return {
    variables,
    objective,
    epigraph,
    linearEquations: linear.filter(({ kind }) => kind === 'zero'),
    linearInequalities: linear.filter(({ kind }) => kind !== 'zero'),
    curved: facts.filter(({ body }) => degreeOf(body) === 2),
    isWhole: facts.length === others.length,
    productCount: new Set(products.map(({ monomial }) => monomial.join())).size,
  };
}

function epigraphOf({ objective, kinds }: Model, rows: readonly Fact[]): Quadratic['epigraph'] {
  const [cost, ...rest] = objective.filter(({ monomial }) => monomial.length > 0);
  if (cost?.monomial.length !== 1 || rest.length > 0) return undefined;
  const variable = variableOf(cost.monomial[0]);
  const termsIn = ({ body }: Fact): Terms => body.filter(({ monomial }) => monomial.includes(cost.monomial[0]));
  const [fact, another] = rows.filter((row) => termsIn(row).length > 0);
  if (kinds[variable] !== 'real' || fact === undefined || another !== undefined) return undefined;
  const [term, second] = termsIn(fact);
  const weight = cost.re / term.re;
  const isLimit = fact.kind === 'zero' || (fact.kind === 'nonnegative' && weight > 0);
  return isLimit && second === undefined && term.monomial.length === 1 ? { fact, weight, variable } : undefined;
}
