import { closestMatch } from 'leven';
import type { Bindings, ExpressionParser } from '../../algebra/expression.js';
import { variableOf, type VariableKind } from '../../algebra/monomial.js';
import { variable, type Polynomial } from '../../algebra/polynomial.js';
import { variablesOf } from '../../algebra/terms.js';
import { isName, type Token, type TokenStream } from '../../algebra/tokens.js';
import type { Constraint } from '../../problem/problem.js';
import { quoted } from '../../runtime/source.js';
import { INFINITIES, STATEMENT_KEYWORDS } from './keywords.js';

/** Longer names get no spelling hint: comparing two takes the product of their lengths. */
const LONGEST_HINTED_NAME = 64;

/** The variables that a `.pop` file has declared so far. */
export class Declarations implements Bindings {
  private readonly variables = new Map<string, Polynomial>();
  private readonly integers = new Map<number, Token>();

  constructor(private readonly tokens: TokenStream) {}

  /** Reads one name, or a family such as x[1..9], and declares it. */
  declareNext(kind: VariableKind, { indices, families }: ExpressionParser): Polynomial[] {
    const { tokens } = this;
    const name = tokens.take();
    if (!isName(name)) throw tokens.error(name, `expected the name of a variable, but found ${tokens.describe(name)}`);
    if (!indices.isSubscripted(name)) return [this.declare(name, kind)];
    const members: Polynomial[] = [];
    families.forEach(indices.rangesInBrackets(), [], (subscript) =>
      members.push(this.declare({ ...name, text: `${name.text}[${subscript}]` }, kind)),
    );
    return members;
  }

  private declare(name: Token, kind: VariableKind): Polynomial {
    if (this.variables.has(name.text)) throw this.tokens.error(name, `${quoted(name.text)} is declared twice`);
    const declared = variable(name.text, kind);
    this.variables.set(name.text, declared);
    if (kind === 'integer') this.integers.set(variableOf(declared.terms[0].monomial[0]), name);
    return declared;
  }

  lookUp(token: Token): Polynomial | undefined {
    return isName(token) ? this.variables.get(token.text) : undefined;
  }

  explainUnknown({ text: name }: Token): string {
    const [stem, subscript] = name.split('[');
    const members = [...this.variables.keys()].filter((other) => other.startsWith(`${stem}[`));
    if (members.length === 0) return `${quoted(name)} is not declared: ${this.mendFor(name)}`;
    const family = `the family runs from ${quoted(members[0])} to ${quoted(members.at(-1)!)}`;
    if (subscript === undefined) return `${quoted(name)} needs a subscript: ${family}`;
    const stray = subscript.split(/[,\]]/).find((part) => /^[a-z_]/i.test(part));
    if (stray !== undefined) return `${quoted(name)} is not declared, and ${quoted(stray)} is no index here`;
    return `${quoted(name)} is not declared: its index is out of range, as ${family}`;
  }

  /** Refuses an integer that plainly lacks a bound. Whether other constraints imply one is found out later. */
  checkIntegerBounds(constraints: readonly Constraint[]): void {
    if (this.integers.size === 0) return;
    const [boundedBelow, boundedAbove] = [new Set<number>(), new Set<number>()];
    for (const constraint of constraints) {
      const [below, above] = sidesThatMayBeBounded(constraint);
      for (const number of variablesOf(constraint.body.terms)) {
        if (below) boundedBelow.add(number);
        if (above) boundedAbove.add(number);
      }
    }
    for (const [number, name] of this.integers) {
      if (boundedBelow.has(number) && boundedAbove.has(number)) continue;
      const example = quoted(`0 <= ${name.text} <= 10`);
      throw this.tokens.error(name, `the integer ${quoted(name.text)} needs finite bounds, such as ${example}`);
    }
  }

  private mendFor(name: string): string {
    const declare = `declare it first, as in ${quoted(`real ${name}`)}`;
    if (name === 'i' || name === 'im') return `write 1i for the imaginary unit, or ${declare}`;
    if (INFINITIES.has(name.toLowerCase())) return 'infinity may only be the whole of a bound';
    if (STATEMENT_KEYWORDS.includes(name.toLowerCase()))
      return 'if it begins a statement, the one before is unfinished';
    if (name.length > LONGEST_HINTED_NAME) return declare;
    const names = [...this.variables.keys()];
    const factor = names.find((first) => name.startsWith(first) && this.variables.has(name.slice(first.length)));
    const likely =
      names.find((other) => other.toLowerCase() === name.toLowerCase()) ??
      (factor === undefined ? undefined : `${factor}*${name.slice(factor.length)}`) ??
      closestMatch(name, names, { maxDistance: Math.min(2, Math.floor(name.length / 2)) });
    return likely === undefined ? declare : `did you mean ${quoted(likely)}? Otherwise ${declare}`;
  }
}

/** Whether a constraint can bound its variables from below, and from above. */
function sidesThatMayBeBounded(constraint: Constraint): [boolean, boolean] {
  const [term, other] = constraint.body.terms.filter(({ monomial }) => monomial.length > 0);
  if (constraint.kind !== 'range' || other !== undefined || term?.monomial.length !== 1 || term.im !== 0) {
    return [true, true];
  }
  const [hasLower, hasUpper] = [constraint.lower.re > -Infinity, constraint.upper.re < Infinity];
  return term.re > 0 ? [hasLower, hasUpper] : [hasUpper, hasLower];
}
