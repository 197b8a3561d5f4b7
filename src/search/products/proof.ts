import { ONE, symbolOf } from '../../algebra/monomial.js';
import type { Combination, FactId, Square } from '../../problem/fact.js';
import { squareRootColumns } from '../../relaxation/blocks/factor.js';
import { productOf } from '../cuts/cut.js';
import type { Lifting } from './lifting.js';
import type { ProductRelaxation } from './relaxation.js';
import type { Product } from './separation.js';

/**
 * The multipliers of a relaxation as an identity for the objective of its problem. `limits` has the fact of each limit,
 * by its side. The secants make up for the least eigenvalue of the dual matrix, so only rounding is left over.
 */
export function combinationOfProducts(relaxation: ProductRelaxation, limits: readonly FactId[]): Combination {
  const { lifting, splitting, spectrum, face } = relaxation;
  const { problem, size, free } = lifting;
  const dual = splitting.dualMatrix();
  const shift = -Math.min(0, ...spectrum.decompose(dual).values);
  for (let i = 0; i < size; i++) dual[i * size + i] += shift;

  const weights = { facts: [] as FactId[], values: [] as number[] };
  const squares: Square[] = [];
  const addProduct = (sides: Product, weight: number): void => {
    const isLimit = (side: number): boolean => side < limits.length;
    const facts = sides.map((side) => limits[side] ?? problem.linearInequalities[side - limits.length].id);
    const scale = sides.filter(isLimit).reduce((all, side) => all * lifting.radius(problem.variables[side >> 1]), 1);
    if (weight > 0) squares.push(productOf(facts, weight / scale));
  };
  for (const [key, { multiplier, norm }] of relaxation.fixedRows) {
    if (typeof key === 'number') {
      const side = 2 * problem.variables.indexOf(key);
      // A binary's secant, whose weight may be negative, is 0 by b^2 = b.
      addProduct([side, side + 1], multiplier / norm + shift);
    } else if (multiplier !== 0) {
      weights.facts.push(key.id);
      weights.values.push(multiplier / norm);
    }
  }
  for (const { product, row } of relaxation.products.values()) {
    const parts = product.length === 2 ? [product] : [product, product.map((side) => side ^ 1)];
    for (const part of parts) addProduct(part, row.multiplier / row.norm / parts.length);
  }

  const basis = [ONE, ...free.map((variable) => [symbolOf(variable)])];
  const multiples = face.multipliers(dual).map((multiplier, index) => ({
    fact: problem.linearEquations[index].id,
    multiplier: inVariables(lifting, multiplier).map((re, at) => ({ monomial: basis[at], re, im: 0 })),
  }));
  spectrum.keepPositivePart(dual);
  const columns = squareRootColumns({ size, re: dual, im: new Float64Array(size ** 2) }, 0);
  const factor = columns.flatMap((column) => {
    const real = column.filter((_, at) => at % 2 === 0);
    return inVariables(lifting, real).flatMap((re) => [re, 0]);
  });
  // About its value a fixed variable is 0, and so is every term that holds it.
  const fixed = problem.variables.filter((variable) => lifting.placeOf(variable) === undefined);
  const centres = fixed.map((variable) => ({ variable, value: lifting.centre(variable) }));
  return { centres, weights, multiples, squares: [...squares, { facts: [], basis, factor }] };
}

/** The coefficients of an affine function of the coordinates, in 1 and the free variables. */
function inVariables(lifting: Lifting, vector: ArrayLike<number>): number[] {
  const slopes = lifting.free.map((variable, at) => vector[at + 1] / lifting.radius(variable));
  return [
    lifting.free.reduce((sum, variable, at) => sum - slopes[at] * lifting.centre(variable), vector[0]),
    ...slopes,
  ];
}
