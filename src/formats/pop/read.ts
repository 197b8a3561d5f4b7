import { closestMatch } from 'leven';
import { ExpressionParser } from '../../algebra/expression.js';
import type { VariableKind } from '../../algebra/monomial.js';
import { range, sidesOf, type Relation } from '../../algebra/relation.js';
import { isName, isSign, TokenStream, type Token } from '../../algebra/tokens.js';
import { rationed } from '../../algebra/written.js';
import { Problem } from '../../problem/problem.js';
import { quoted } from '../../runtime/source.js';
import { normalizeText } from '../text.js';
import { ComparisonReader, type Part } from './comparison.js';
import { Declarations } from './declarations.js';
import { DECLARATIONS, HEADINGS, SENSES, STATEMENT_KEYWORDS } from './keywords.js';
import { readMatrixInequality, startsMatrix } from './matrix.js';

/** Reads a problem in the `.pop` format of docs/formats.md. `file` names it in messages. */
export function readPop(text: string, file: string): Problem {
  const tokens = new TokenStream({ text: normalizeText(text), file }, true);
  return rationed(() => new PopReader(tokens).read(), text.length);
}

interface PendingConstraint {
  readonly name: string | undefined;
  readonly part: Part | undefined;
  readonly relation: Relation;
  readonly token: Token;
}

const endsStatement = (token: Token): boolean => token.kind === 'break' || token.kind === 'end';

class PopReader {
  private readonly problem = new Problem();
  private readonly constraints: PendingConstraint[] = [];
  private readonly declarations: Declarations;
  private readonly parser: ExpressionParser;
  private readonly comparisons: ComparisonReader;
  private hasObjective = false;
  private isAfterHeading = false;

  constructor(private readonly tokens: TokenStream) {
    this.declarations = new Declarations(tokens);
    this.parser = new ExpressionParser(tokens, this.declarations);
    this.comparisons = new ComparisonReader(tokens, this.parser, this.declarations);
  }

  read(): Problem {
    while (this.skipBreaks().kind !== 'end') this.statement();
    if (!this.hasObjective) {
      if (this.constraints.length === 0) throw this.tokens.error(this.tokens.peek(), 'no objective and no constraint');
      this.problem.notes.push('The file has no objective, so any feasible point is optimal.');
    }
    this.addConstraints();
    this.declarations.checkIntegerBounds(this.problem.constraints);
    return this.problem;
  }

  private skipBreaks(): Token {
    while (this.tokens.peek().kind === 'break') this.tokens.take();
    return this.tokens.peek();
  }

  private statement(): void {
    const word = this.keyword();
    const [kind, sense] = [DECLARATIONS.get(word), SENSES.get(word)];
    if (kind !== undefined) this.declaration(kind);
    else if (sense !== undefined) this.objective(sense);
    else if (HEADINGS.has(word)) this.heading(HEADINGS.get(word));
    else if (this.isFamily()) this.family();
    else this.constraint();
  }

  /** The word that begins the statement, in lower case; empty if it names a constraint or a variable. */
  private keyword(): string {
    const [first, second] = [this.tokens.peek(), this.tokens.peek(1)];
    const word = first.kind === 'name' ? first.text.toLowerCase() : '';
    const isAmongConstraints = this.isAfterHeading || (this.hasObjective && !HEADINGS.has(word));
    if (isSign(second, '.') || isSign(second, '[')) return '';
    if (isSign(second, ':')) return isAmongConstraints ? '' : word;
    const isVariable = this.declarations.lookUp(first) !== undefined && second.kind === 'sign';
    if (isVariable && (isAmongConstraints || !SENSES.has(word))) return '';
    if (word !== '' && isName(second) && !this.declarations.lookUp(first)) this.refuseUnknownKeyword(first, word);
    return word;
  }

  private refuseUnknownKeyword(token: Token, word: string): void {
    if (STATEMENT_KEYWORDS.includes(word)) return;
    const likely = closestMatch(word, STATEMENT_KEYWORDS, { maxDistance: Math.min(2, Math.floor(word.length / 3)) });
    const mend =
      likely === undefined
        ? "expected real, complex, binary, integer, minimize, maximize, subject to, or a constraint's name and ':'"
        : `did you mean '${likely}'?`;
    throw this.tokens.error(token, `${quoted(token.text)} does not begin a statement: ${mend}`);
  }

  private declaration(kind: VariableKind): void {
    const { tokens } = this;
    tokens.take();
    tokens.accept(':');
    do this.problem.declare(this.declarations.declareNext(kind, this.parser));
    while (tokens.accept(','));
    const next = tokens.peek();
    if (endsStatement(next)) return;
    const mend = isName(next) && next.text !== 'in' ? 'names are separated by commas' : 'bounds are constraints';
    throw tokens.error(next, `expected ',' or the end of the line, but found ${tokens.describe(next)}; ${mend}`);
  }

  private objective(sense: Problem['sense']): void {
    const { tokens, parser } = this;
    const keyword = tokens.take();
    if (this.hasObjective) throw tokens.error(keyword, 'a second objective: a problem has one');
    this.hasObjective = true;
    tokens.accept(':');
    const first = this.skipBreaks();
    const objective = parser.finite(first, parser.sum());
    const next = tokens.peek();
    const isHeading = next.kind === 'name' && HEADINGS.has(next.text.toLowerCase()) && !this.declarations.lookUp(next);
    if (!endsStatement(next) && !isHeading) throw parser.unexpected('the end of the objective');
    parser.at(first, () => this.problem[sense](objective));
  }

  private heading(secondWord: string | undefined): void {
    const { tokens } = this;
    const first = tokens.take();
    if (secondWord !== undefined && tokens.take().text.toLowerCase() !== secondWord) {
      throw tokens.error(first, `expected '${first.text} ${secondWord}'`);
    }
    tokens.accept(':');
    this.isAfterHeading = true;
  }

  private constraint(): void {
    const { tokens } = this;
    const token = tokens.peek();
    const part = this.labelledPart();
    const isNamed = (isName(token) || token.kind === 'number') && (part !== undefined || isSign(tokens.peek(1), ':'));
    const name = isNamed ? tokens.take().text : undefined;
    if (isNamed) while (!tokens.accept(':')) tokens.take();
    this.relations(name, part, token);
  }

  /** Whether a label with a subscript, such as `box[i in 1..9]:`, begins the statement. */
  private isFamily(): boolean {
    const { tokens } = this;
    if (!isName(tokens.peek()) || !isSign(tokens.peek(1), '[')) return false;
    const taken = [tokens.take()];
    while (!isSign(tokens.previous, ']') && tokens.previous.kind !== 'end') taken.push(tokens.take());
    const isLabel = isSign(tokens.peek(), ':');
    tokens.putBack(taken);
    return isLabel;
  }

  private family(): void {
    const { tokens } = this;
    const { indices, families } = this.parser;
    const label = tokens.take();
    const ranges = indices.rangesInBrackets();
    indices.expect(':');
    families.forEach(ranges, families.takeBody(), (subscript) => {
      this.relations(`${label.text}[${subscript}]`, undefined, label);
      tokens.take();
    });
  }

  private relations(name: string | undefined, part: Part | undefined, token: Token): void {
    const isMatrix = part === undefined && startsMatrix(this.tokens);
    const relations = isMatrix ? [readMatrixInequality(this.tokens, this.parser)] : this.comparisons.read(part);
    if (part === 'im' && this.joinRealPart(name, relations[0], token)) return;
    relations.forEach((relation, index) => {
      const suffix = relations.length > 1 ? `_${index + 1}` : '';
      this.parser.finite(token, relation.body);
      this.constraints.push({ name: name && name + suffix, part, relation, token });
    });
  }

  /** The part in a label such as `flow.im:`. */
  private labelledPart(): Part | undefined {
    const { tokens } = this;
    if (!isName(tokens.peek()) || !isSign(tokens.peek(1), '.') || !isSign(tokens.peek(3), ':')) return undefined;
    return (['re', 'im'] as const).find((part) => part === tokens.peek(2).text);
  }

  /** Makes one constraint of `name.re` and the `name.im` that follows it. */
  private joinRealPart(name: string | undefined, imaginary: Relation, token: Token): boolean {
    const last = this.constraints.at(-1);
    if (last?.part !== 're' || last.name !== name) return false;
    const { body } = last.relation;
    if (body.sub(imaginary.body).terms.length > 0) {
      throw this.tokens.error(token, 'the two parts of a constraint must be of the same polynomial');
    }
    const relation = range(body, sidesOf(last.relation, 're'), sidesOf(imaginary, 'im'));
    this.constraints[this.constraints.length - 1] = { ...last, part: undefined, relation };
    return true;
  }

  /** Done last, so that a constraint without a name never takes one that the file gives further down. */
  private addConstraints(): void {
    const taken = new Set(this.constraints.map(({ name }) => name));
    this.constraints.forEach(({ name, relation, token }, index) => {
      let spare = `c${index + 1}`;
      while (name === undefined && taken.has(spare)) spare += '_';
      this.parser.at(token, () => this.problem.subjectTo(name ?? spare, relation));
    });
  }
}
