// Expressions are in prefix notation, and may be nested a million deep, so nothing here recurses.
import type { ExpansionBudget } from '../../algebra/expression-budget.js';
import { constantOf } from '../../algebra/expression.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { fromDouble, isDouble, type Written } from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';
import { quoted } from '../../runtime/source.js';
import type { Scanner } from './scanner.js';

type Operator = 'plus' | 'minus' | 'times' | 'over' | 'power' | 'square' | 'negative';

/** `isNegated` says that the sum which holds the node subtracts it. */
export type GraphNode = { readonly place: number; readonly isNegated: boolean } & (
  | { readonly constant: Written }
  | { readonly variable: number }
  | { readonly operator: Operator; readonly operands: number }
);

export type Graph = readonly GraphNode[];

const SUM_LIST = 54;

const OPERATORS: Readonly<Record<number, readonly [Operator, operands: number]>> = {
  0: ['plus', 2],
  1: ['minus', 2],
  2: ['times', 2],
  3: ['over', 2],
  5: ['power', 2],
  16: ['negative', 1],
  76: ['power', 2],
  77: ['square', 1],
  78: ['power', 2],
};

/** The names of the other operators, in runs by the code of the first. */
const OTHER_NAMES = new Map(
  Object.entries({
    4: 'mod',
    6: 'less',
    11: 'min max floor ceil abs',
    20: 'or and < <= =',
    28: '>= > !=',
    34: 'not if-then-else',
    37: 'tanh tan sqrt sinh sin log10 log exp cosh cos atanh atan2 atan asinh asin acosh acos',
    55: 'div precision round trunc count numberof numberof atleast atmost piecewise-linear if-then-else exactly',
    67: '!atleast !atmost !exactly forall exists ==> <==> alldiff !alldiff',
  }).flatMap(([first, names]) => names.split(' ').map((name, k) => [Number(first) + k, name] as const)),
);

export const notRational = (what: string): string => `${what} is not polynomial or rational`;

/** Reads one expression. `functions` has the names of the imported ones. */
export function readGraph(scanner: Scanner, functions: ReadonlyMap<number, string>): Graph {
  const graph: GraphNode[] = [];
  // The sign of each operand that is still to come, the next one last, in runs. Signs go down to the terms of a sum.
  const awaited = [{ isNegated: false, count: 1 }];
  while (awaited.length > 0) {
    const { isNegated } = awaited.at(-1)!;
    if (--awaited.at(-1)!.count === 0) awaited.pop();
    const node = readNode(scanner, isNegated, functions);
    graph.push(node);
    if (!('operator' in node) || node.operands === 0) continue;
    const { operator, operands } = node;
    if (operator === 'minus' || operator === 'negative') awaited.push({ isNegated: !isNegated, count: 1 });
    if (operator === 'minus') awaited.push({ isNegated, count: 1 });
    else if (operator !== 'negative') awaited.push({ isNegated: operator === 'plus' && isNegated, count: operands });
  }
  return graph;
}

function readNode(scanner: Scanner, isNegated: boolean, functions: ReadonlyMap<number, string>): GraphNode {
  scanner.startRecord();
  const [key, { place }] = [scanner.key(), scanner];
  if (key === 'v') return { place, isNegated, variable: scanner.integer() };
  if (key === 'n') return { place, isNegated, constant: finiteReal(scanner) };
  if (key === 's' || key === 'l')
    return { place, isNegated, constant: fromDouble(scanner.integer(key === 's' ? 2 : 4)) };
  if (key === 'f')
    throw scanner.error(notRational(`the imported function ${quoted(functions.get(scanner.integer()) ?? '?')}`));
  if (key !== 'o') throw scanner.error(`expected an operator, a variable or a number, but found ${quoted(key)}`);
  const code = scanner.integer();
  if (code in OPERATORS) return { place, isNegated, operator: OPERATORS[code][0], operands: OPERATORS[code][1] };
  if (OTHER_NAMES.has(code)) throw scanner.error(notRational(`the function '${OTHER_NAMES.get(code)}' (o${code})`));
  if (code !== SUM_LIST) throw scanner.error(`there is no operator o${code}`);
  scanner.startRecord();
  const operands = scanner.integer();
  if (operands < 0) throw scanner.error('a count is negative');
  return { place, isNegated, operator: 'plus', operands };
}

export function finiteReal(scanner: Scanner): Written {
  const value = scanner.real();
  if (Number.isFinite(value.re)) return value;
  throw scanner.error('a coefficient is infinite, or too large for a double');
}

/** Expands an expression. `locate` gives a place to a refusal. */
export function expandGraph(
  graph: Graph,
  variableAt: (index: number) => Polynomial,
  budget: ExpansionBudget,
  locate: (reason: string, place: number) => InputError,
): Polynomial {
  const stack: Polynomial[] = [];
  const valueOf = (node: GraphNode): Polynomial => {
    if ('constant' in node) return Polynomial.literal(node.constant);
    if ('variable' in node) return budget.visit(variableAt(node.variable));
    const operands = stack.splice(stack.length - node.operands).reverse();
    const [a, b] = operands;
    if (node.operator === 'times') return budget.product(a, b);
    if (node.operator === 'over') return budget.quotient(a, b);
    if (node.operator === 'square') return budget.power(a, 2);
    return node.operator === 'power' ? budget.power(a, wholeExponent(b)) : Polynomial.sum(operands);
  };
  for (const node of graph.toReversed()) {
    try {
      const isSum = 'operator' in node && ['plus', 'minus', 'negative'].includes(node.operator);
      stack.push(node.isNegated && !isSum ? budget.visit(valueOf(node)).neg() : valueOf(node));
    } catch (error) {
      throw error instanceof InputError ? locate(error.message, node.place) : error;
    }
  }
  return stack[0];
}

function wholeExponent(exponent: Polynomial): number {
  const value = constantOf(exponent);
  if (value === undefined) throw new InputError(notRational('a power with a variable exponent'));
  if (isDouble(value) && Number.isInteger(value.re)) return value.re;
  throw new InputError(notRational(`a power with the exponent ${value.re}`));
}
