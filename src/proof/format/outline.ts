import { LIMITS } from '../../runtime/limits.js';
import { errorAt, quoted, type Source } from '../../runtime/source.js';

/** A parsed list takes dozens of bytes for the two of its brackets. The densest part of a proof, `[[0],1,0],`, has 5 for each. */
const LISTS = { free: 300_000, charactersForEach: 5 };
/** A branch opens four levels, and an identity fewer than ten. */
const DEEPEST = 4 * LIMITS.nesting + 10;

const [QUOTE, COLON, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('":\\[]{}', (mark) =>
  mark.charCodeAt(0),
);

/**
 * Refuses JSON that would swell when parsed, or that two parsers might read differently. It builds nothing, and leaves
 * faults of syntax to the parser.
 */
export function checkOutline(source: Source): void {
  const { text } = source;
  const refuse = (offset: number, fault: string): never => {
    throw errorAt(source, offset, `the certificate is refused: ${fault}`);
  };
  let listsLeft = LISTS.free + text.length / LISTS.charactersForEach;
  // The keys so far of each list or object that is open.
  const open: (Set<string> | undefined)[] = [];
  let [start, end] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark === QUOTE) {
      start = at++;
      while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
      end = at + 1;
      if (at - start - 1 > LIMITS.nameLength) refuse(start, `a name is longer than ${LIMITS.nameLength} characters`);
    } else if (mark === COLON && end > start) {
      const [keys, key] = [open.at(-1), unquoted(text.slice(start, end))];
      if (keys?.has(key)) refuse(start, `the key ${quoted(key)} is repeated`);
      keys?.add(key);
      end = start;
    } else if (mark === OPEN_LIST || mark === OPEN_OBJECT) {
      open.push(mark === OPEN_OBJECT ? new Set() : undefined);
      if (open.length > DEEPEST) refuse(at, `branches or lists are nested more than ${LIMITS.nesting} deep, the limit`);
      if (--listsLeft < 0) refuse(at, 'it has too many lists for its size');
    } else if (mark === CLOSE_LIST || mark === CLOSE_OBJECT) {
      open.pop();
    }
  }
}

function unquoted(literal: string): string {
  if (!literal.includes('\\')) return literal.slice(1, -1);
  try {
    return JSON.parse(literal) as string;
  } catch {
    return literal;
  }
}
