import { monomialKey, multiplyMonomials, symbolOf, variableOf, type Kinds } from '../../../algebra/monomial.js';
import type { Monomial, MonomialKey } from '../../../algebra/monomial.js';
import { variablesOf, type Term, type Terms } from '../../../algebra/terms.js';
import type { FactId } from '../../../problem/fact.js';
import type { Box } from '../../../problem/model.js';
import { FIRST_MONOMIAL, OBJECTIVE, type Layout } from '../../../proof/tree/columns.js';
import type { TreeRow } from '../../../proof/tree/rows.js';
import { asSquares, quadraticBlocks, type WeightedSquare } from './squares.js';
import { wholePartOf } from './whole-part.js';

/** A row is multiplied by a variable if no more than this share of the products needs a new column. */
const NEW_PRODUCTS_SHARE = 1 / 3;

/** terms >= 0, or = 0. With no id, the terms are the objective negated. */
export interface Statement {
  readonly id: FactId | null;
  readonly terms: Terms;
  readonly isEquation: boolean;
}

/** The columns a, b and a * b. */
export interface Product {
  readonly a: number;
  readonly b: number;
  readonly column: number;
}

/** A problem made linear: its variables are the first monomials. It is plain data. */
export interface Lifting extends Layout {
  /** The first defines the objective's column. */
  readonly facts: readonly TreeRow[];
  /** Each after those of its factors. */
  readonly products: readonly Product[];
  /** Products whose coefficients are mere rounding. They are propagated, and the linear program does without them. */
  readonly idle: readonly Product[];
  /** Rows, by their places, and the columns by which they can be multiplied. */
  readonly multiples: readonly { readonly row: number; readonly column: number }[];
}

export const columnOfVariable = (variable: number): number => FIRST_MONOMIAL + variable;

/** A statement with its convex parts as squares, and the terms that remain. */
interface Restatement extends Statement {
  readonly squares: readonly WeightedSquare[];
  /** Unbounded monomials of the squares: what rounding leaves of them needs a column. */
  readonly leftOver: readonly Monomial[];
}

/** `statements` start with the objective. */
export function lift(statements: readonly Statement[], kinds: Kinds, box: Box): Lifting {
  const restated = statements.flatMap((statement) => restate(statement, box));
  const monomials = new Monomials(kinds);
  const wanted = restated.flatMap(({ terms }) => terms.map(({ monomial }) => monomial));
  for (const monomial of wanted.sort((a, b) => a.length - b.length)) monomials.include(monomial);
  const multiples = restated.flatMap(({ id, terms, squares }, row) =>
    id === null || squares.length > 0 ? [] : monomials.multipliersOf(terms).map((column) => ({ row, column })),
  );
  const firstIdle = FIRST_MONOMIAL + monomials.list.length;
  for (const { leftOver } of restated) for (const monomial of leftOver) monomials.include(monomial);
  const all = monomials.products();
  const [products, idle] = [true, false].map((isUsed) => all.filter(({ column }) => column < firstIdle === isUsed));

  const forms = new Map<string, { form: Terms; column: number }>();
  const columnOf = (form: Terms): number => {
    const key = JSON.stringify(form);
    if (!forms.has(key)) forms.set(key, { form, column: FIRST_MONOMIAL + monomials.list.length + 2 * forms.size });
    return forms.get(key)!.column;
  };
  const facts = restated.map(({ id, squares }): TreeRow => {
    const through = new Map(id === null ? [[OBJECTIVE, 1]] : []);
    for (const { form, weight } of squares) through.set(columnOf(form) + 1, -weight);
    return ['fact', id, [...through]];
  });
  for (const { column } of forms.values()) products.push({ a: column, b: column, column: column + 1 });
  const inObjective = new Set(variablesOf(statements[0].terms).filter((variable) => kinds[variable] === 'real'));
  for (const { id, terms, squares } of inObjective.size === 1 ? restated : []) {
    const boundsObjective = id !== null && squares.length === 0 && variablesOf(terms).some((v) => inObjective.has(v));
    const part = boundsObjective ? wholePartOf(terms, kinds) : undefined;
    if (part !== undefined) facts.push(['fact', id, [[columnOf(part.form), part.step]]]);
  }
  for (const { column } of forms.values()) facts.push(['fact', null, [[column, 1]]]);
  return {
    monomials: monomials.list,
    forms: Array.from(forms.values(), ({ form }) => form),
    facts,
    products,
    idle,
    multiples,
  };
}

/**
 * Squares replace the terms of a convex part, and of a concave one of low rank, such as a distance: its forms can be
 * split. Unless it is convex, the statement is also kept as it is.
 */
function restate(statement: Statement, { lower, upper }: Box): Restatement[] {
  const isTwoSided = statement.isEquation && statement.id !== null;
  const [squares, replaced] = [[] as WeightedSquare[], new Set<Term>()];
  for (const block of quadraticBlocks(statement.terms)) {
    const sign = block.some(({ monomial: [a, b], re }) => a === b && re > 0) ? 1 : -1;
    const found = asSquares(block, sign);
    if (found === undefined || (sign > 0 && !isTwoSided && 2 * found.length > variablesOf(block).length)) continue;
    squares.push(...found.map(({ form, weight }) => ({ form, weight: -sign * weight })));
    for (const term of block) replaced.add(term);
  }
  const plain = { ...statement, squares: [], leftOver: [] };
  if (squares.length === 0) return [plain];
  const isUnbounded = (symbol: number): boolean => upper[variableOf(symbol)] - lower[variableOf(symbol)] === Infinity;
  const leftOver = [...replaced].map(({ monomial }) => monomial).filter((monomial) => monomial.some(isUnbounded));
  const restated = { ...statement, squares, leftOver, terms: statement.terms.filter((term) => !replaced.has(term)) };
  return isTwoSided || squares.some(({ weight }) => weight < 0) ? [restated, plain] : [restated];
}

/** A set of monomials in which each of degree 2 or more is the product of two others. */
class Monomials {
  readonly list: Monomial[] = [];
  private readonly columns = new Map<MonomialKey, number>();
  private readonly factors = new Map<number, [number, number]>();
  /** For each monomial's column, the variables whose product with it has a column. */
  private cofactors: Map<MonomialKey, number[]> | undefined;

  constructor(private readonly kinds: Kinds) {
    kinds.forEach((_, variable) => this.include([symbolOf(variable)]));
  }

  include(monomial: Monomial): number {
    if (monomial.length === 0) return 0;
    const known = this.columnOf(monomial);
    if (known !== undefined) return known;
    const factors = monomial.length > 1 ? this.split(monomial).map((factor) => this.include(factor)) : undefined;
    const column = FIRST_MONOMIAL + this.list.push(monomial) - 1;
    this.columns.set(monomialKey(monomial), column);
    if (factors !== undefined) this.factors.set(column, [factors[0], factors[1]]);
    return column;
  }

  /** The columns of the variables by which it is worth multiplying these terms. Their products get columns. */
  multipliersOf(terms: Terms): number[] {
    const monomials = terms.map(({ monomial }) => monomial).filter(({ length }) => length > 0);
    const counts = new Map<number, number>();
    this.cofactors ??= this.findCofactors();
    for (const monomial of monomials)
      for (const symbol of this.cofactors.get(monomialKey(monomial)) ?? [])
        counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    const chosen = [...counts].filter(([, count]) => count >= (1 - NEW_PRODUCTS_SHARE) * monomials.length - 1e-9);
    for (const [symbol] of chosen)
      for (const monomial of monomials) this.include(multiplyMonomials(monomial, [symbol], this.kinds));
    return chosen.map(([symbol]) => columnOfVariable(variableOf(symbol)));
  }

  /** Each monomial's own factors, and any other variable that it has times the rest. */
  products(): Product[] {
    return [...this.factors].flatMap(([column, [a, b]]) => {
      const monomial = this.list[column - FIRST_MONOMIAL];
      const others = [...new Set(monomial)].flatMap((symbol) => {
        const [single, rest] = [columnOfVariable(variableOf(symbol)), this.columnOf(without(monomial, symbol))];
        return rest === undefined || single === a || single === b ? [] : [{ a: single, b: rest, column }];
      });
      return [{ a, b, column }, ...others];
    });
  }

  private findCofactors(): Map<MonomialKey, number[]> {
    const cofactors = new Map<MonomialKey, number[]>();
    for (const monomial of this.list) {
      for (const symbol of new Set(monomial)) {
        const isBinary = this.kinds[variableOf(symbol)] === 'binary';
        for (const key of [without(monomial, symbol), ...(isBinary ? [monomial] : [])].map(monomialKey))
          if (!cofactors.get(key)?.push(symbol)) cofactors.set(key, [symbol]);
      }
    }
    return cofactors;
  }

  private columnOf(monomial: Monomial): number | undefined {
    return this.columns.get(monomialKey(monomial));
  }

  /** A square is split into its roots. Otherwise a factor that has a column is used, or powers are kept whole. */
  private split(monomial: Monomial): [Monomial, Monomial] {
    const half = monomial.filter((_, k) => k % 2 === 0);
    if (half.every((symbol, k) => symbol === monomial[2 * k + 1])) return [half, half];
    const cuts = monomial.map((_, k) => k).filter((k) => k > 0 && monomial[k] !== monomial[k - 1]);
    const byPowers = cuts.map((k): [Monomial, Monomial] => [monomial.slice(0, k), monomial.slice(k)]);
    const bySymbols = [...new Set(monomial)].map((symbol): [Monomial, Monomial] => [
      without(monomial, symbol),
      [symbol],
    ]);
    const known = [...byPowers, ...bySymbols].find((factors) => factors.every((f) => this.columnOf(f) !== undefined));
    return known ?? byPowers.at(-1) ?? bySymbols[0];
  }
}

const without = (monomial: Monomial, symbol: number): Monomial => monomial.toSpliced(monomial.indexOf(symbol), 1);
