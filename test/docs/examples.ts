// Finds the examples of a Markdown page. Words after a block's language say how it is taken:
//   js, ts         run as a module; with `continued`, after the page's previous one
//   sh             run by bash -e, if it calls polycert or runs one of examples/
//   fragment       not run: a signature, a placeholder, the public data, a long run
//   file=NAME      written to that file, for the blocks after it
//   output         what the block before it prints
import { marked } from 'marked';

const CALLS_THE_PACKAGE = /(?:^|&& )(?:(?:npx )?polycert|node examples\/)/m;

/** Steps in order: `{kind: 'file', name, text}`, or `{kind: 'js' | 'ts' | 'sh', text, outputs}`. */
export function examplesOf(markdown) {
  const blocks = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void (token.type === 'code' && blocks.push(token)));
  const steps = [];
  let previous;
  for (const { lang = '', text } of blocks) {
    const [kind, ...words] = lang.split(/\s+/);
    if (words.includes('output')) {
      if (previous !== undefined) previous.outputs.push(text);
    } else {
      previous = stepOf(kind, words, text, steps);
      if (previous !== undefined) steps.push(previous);
    }
  }
  return steps;
}

function stepOf(kind, words, text, earlier) {
  const name = words.find((word) => word.startsWith('file='))?.slice('file='.length);
  if (name !== undefined) return { kind: 'file', name, text };
  if (words.includes('fragment')) return undefined;
  if (kind === 'sh')
    return CALLS_THE_PACKAGE.test(text) ? { kind, text: withoutInstalling(text), outputs: [] } : undefined;
  if (!isModule({ kind })) return undefined;
  if (!words.includes('continued')) return { kind, text, outputs: [] };
  // The two become one step, so that the first is not run twice.
  const first = earlier.findLast(isModule);
  earlier.splice(earlier.indexOf(first), 1);
  return { kind: first.kind === 'ts' ? 'ts' : kind, text: `${first.text}\n${text}`, outputs: first.outputs };
}

const isModule = ({ kind }) => kind === 'js' || kind === 'ts';

/** benchmarks/suites/install.js runs these as they are written. */
const withoutInstalling = (text) =>
  text
    .replace(/^npm ci && /gm, '')
    .replace(/^(?:npm|git) .*/gm, '')
    .replaceAll('npx polycert', 'polycert');

const LEAST_DIGITS = 6;
const TOLERANCE = 1e-3;

const numbersIn = (text) => text.match(/-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g) ?? [];

/** What a page shows and a run did not print: its first word, and its long numbers. Times and counts may differ. */
export function discrepancies(shown, printed) {
  const actual = numbersIn(printed).map(Number);
  const isPrinted = (number) => actual.some((value) => Math.abs(value - number) <= TOLERANCE * Math.abs(number));
  const isLong = (number) => !number.includes('e') && number.replace(/^[-0.]+|\./g, '').length >= LEAST_DIGITS;
  const words = shown.match(/^\W*[a-z]+/i) ?? [];
  return [
    ...words.filter((word) => !printed.includes(word.trim())),
    ...numbersIn(shown).filter((number) => isLong(number) && !isPrinted(Number(number))),
  ];
}
