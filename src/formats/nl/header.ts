// The ten lines of text that open every .nl file (Gay, "Writing .nl Files", 2005).
import { ParseError } from '../../runtime/errors.js';
import { decodeText } from '../decode-text.js';
import { checkFileSize } from '../text.js';
import { BinaryScanner, CUT_SHORT, TextScanner, type Scanner } from './scanner.js';

export interface Header {
  /** What a .sol file must repeat. */
  readonly options: readonly number[];
  readonly boundTolerance: number | undefined;
  readonly variables: number;
  readonly constraints: number;
  readonly objectives: number;
  readonly definedVariables: number;
  /** How many entries the J segments have in all, and the G segments. */
  readonly entries: { readonly J: number; readonly G: number };
  /** How many variables are nonlinear there. */
  readonly nonlinear: Readonly<Record<'constraints' | 'objectives' | 'both', number>>;
  /** How many of each nonlinear group are whole, and how many linear ones are binary and integer. */
  readonly whole: Readonly<Record<'constraints' | 'objectives' | 'both' | 'binaries' | 'integers', number>>;
}

const LINES = 10;
const BIG_ENDIAN = 2;
/** With this as its second option, the first line ends in a tolerance. */
export const HAS_TOLERANCE = 3;

/** The header, and a scanner for what follows it. */
export function openNl(bytes: Uint8Array, file: string): { header: Header; scanner: Scanner } {
  checkFileSize(bytes.length, file);
  const isBinary = /^b\d/.test(String.fromCharCode(...bytes.subarray(0, 2)));
  const end = isBinary ? endOfHeader(bytes) : bytes.length;
  const text = new TextScanner(decodeText(bytes.subarray(0, end), file), file);
  const { header, arithmetic } = readHeader(text, isBinary, bytes.length);
  if (!isBinary) return { header, scanner: text };
  if (arithmetic > BIG_ENDIAN) throw new ParseError(file, 6, 'its numbers are not IEEE doubles: write it as text');
  return { header, scanner: new BinaryScanner(bytes, file, end, arithmetic !== BIG_ENDIAN) };
}

function endOfHeader(bytes: Uint8Array): number {
  let end = 0;
  for (let line = 0; line < LINES; line++) end = bytes.indexOf(0x0a, end) + 1 || bytes.length;
  return end;
}

function readHeader(text: TextScanner, isBinary: boolean, size: number): { header: Header; arithmetic: number } {
  text.startRecord();
  if (text.key() !== (isBinary ? 'b' : 'g')) throw text.error("this is no .nl file, which begins with 'g' or 'b'");
  const options: number[] = [];
  for (let left = text.isAtEndOfRecord ? 0 : text.integer(); left > 0; left--) options.push(text.integer());
  const boundTolerance = options[1] === HAS_TOLERANCE && !text.isAtEndOfRecord ? text.real().re : undefined;
  while (!text.isAtEndOfRecord) text.word();

  /** Older writers leave out the last numbers of a line, which are then 0. */
  const line = (least: number): number[] => {
    const counts: number[] = [];
    text.startRecord();
    while (counts.length < least || !text.isAtEndOfRecord) counts.push(text.integer());
    if (counts.some((count) => count < 0)) throw text.error('a count is negative');
    return counts;
  };
  const [variables, constraints, objectives] = line(3);
  // Each takes a byte at least, so nothing is allocated for a count that the file cannot back.
  if (variables + constraints + objectives > size) throw text.error(CUT_SHORT);
  line(2);
  line(2);
  const [inConstraints, inObjectives, inBoth = 0] = line(2);
  const [, , arithmetic = 0] = line(2);
  const [binaries, integers, wholeInBoth = 0, wholeInConstraints = 0, wholeInObjectives = 0] = line(2);
  const nonlinear = { constraints: inConstraints, objectives: inObjectives, both: inBoth };
  const whole = {
    binaries,
    integers,
    both: wholeInBoth,
    constraints: wholeInConstraints,
    objectives: wholeInObjectives,
  };
  const [J, G] = line(2);
  line(2);
  const definedVariables = line(3).reduce((total, count) => total + count);
  const counts = { variables, constraints, objectives, definedVariables, entries: { J, G } };
  return { header: { options, boundTolerance, ...counts, nonlinear, whole }, arithmetic };
}
