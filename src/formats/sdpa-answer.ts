// The solution files of CSDP and of SDPA.
import { InputError, ParseError } from '../runtime/errors.js';
import { quoted, type Source } from '../runtime/source.js';

/** One entry of a symmetric block matrix, with its block, row and column from 1 and row <= column. */
export interface Entry {
  readonly label: string;
  readonly value: number;
  readonly line: number;
}

/** With F(x) the matrix of the SDPA file: x, the slack F(x), and the multiplier of F(x) being semidefinite. */
export interface Answer {
  readonly solver: 'csdp' | 'sdpa';
  readonly x: number[];
  readonly slack: Entry[];
  readonly multiplier: Entry[];
}

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

function numberOf(word: string, file: string, line: number): number {
  if (NUMBER.test(word) && Number.isFinite(Number(word))) return Number(word);
  throw new ParseError(file, line, `expected a number of CSDP's or SDPA's solution, but found ${quoted(word)}`);
}

export function readAnswer(source: Source): Answer {
  const lines = source.text.split(/\r\n?|\n/).map((line) => line.trim());
  return lines.some((line) => /^(?:phase\.value|xVec)\s*=/.test(line))
    ? readSdpa(lines, source.file)
    : readCsdp(lines, source.file);
}

/** A line with x, then `matrix block row column value` for the slack (1) and the multiplier (2). */
function readCsdp(lines: readonly string[], file: string): Answer {
  const answer: Answer = { solver: 'csdp', x: [], slack: [], multiplier: [] };
  lines.forEach((text, index) => {
    if (text === '') return;
    const line = index + 1;
    const numbers = text.split(/\s+/).map((word) => numberOf(word, file, line));
    if (answer.x.length === 0) return numbers.forEach((value) => answer.x.push(value));
    const [matrix, block, i, j, value] = numbers;
    if (numbers.length !== 5 || (matrix !== 1 && matrix !== 2))
      throw new ParseError(file, line, "expected CSDP's 'matrix block row column value', with matrix 1 or 2");
    const label = `${block} ${Math.min(i, j)} ${Math.max(i, j)}`;
    (matrix === 1 ? answer.slack : answer.multiplier).push({ label, value, line });
  });
  if (answer.multiplier.length === 0)
    throw new InputError(`${file}: the solution has no dual matrix: is it cut short?`);
  return answer;
}

function readSdpa(lines: readonly string[], file: string): Answer {
  const [x, slack, multiplier] = ['xVec', 'xMat', 'yMat'].map((name) => readBraces(lines, name, file));
  return { solver: 'sdpa', x: x.map(({ value }) => value), slack: entriesOf(slack), multiplier: entriesOf(multiplier) };
}

interface Nested extends Omit<Entry, 'label'> {
  /** Its place in each list around it, from 1. */
  readonly path: readonly number[];
}

/** The numbers in the nested braces that follow `name =`. */
function readBraces(lines: readonly string[], name: string, file: string): Nested[] {
  const heading = lines.findIndex((line) => line.replace(/\s/g, '') === `${name}=`);
  if (heading < 0 || !lines[heading + 1]?.startsWith('{'))
    throw new InputError(`${file}: SDPA's output has no ${name}: its parameter file must not say NOPRINT`);
  const numbers: Nested[] = [];
  const path: number[] = [];
  for (let index = heading + 1; index < lines.length; index++) {
    for (const word of lines[index].match(/[{}]|[^{},\s]+/g) ?? []) {
      if (word === '}') path.pop();
      else if (path.length > 0) path[path.length - 1]++;
      if (word === '{' && path.push(0) > 3) throw new ParseError(file, index + 1, `${name} has too many braces`);
      if (path.length === 0) return numbers;
      if (word !== '{' && word !== '}')
        numbers.push({ path: [...path], value: numberOf(word, file, index + 1), line: index + 1 });
    }
  }
  throw new ParseError(file, lines.length, `the file ends inside ${name}`);
}

/** A diagonal block is printed as one list, and any other as a list of rows. */
const entriesOf = (numbers: readonly Nested[]): Entry[] =>
  numbers.flatMap(({ path: [block, i, j = i], value, line }) =>
    i <= j ? [{ label: `${block} ${i} ${j}`, value, line }] : [],
  );
