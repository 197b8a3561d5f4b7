/** PSS/E's free format: fields between commas or blanks, text in quotes, and a comment from a slash on. */

/** A quote closes its text only before a separator, so a name may hold an apostrophe. */
const QUOTED = /(['"]).*?\1(?=[\s,/]|$)/y;
/** Other tools leave names bare, blanks and all, and rely on the commas. */
const BARE_NAME = /\p{L}[^,'"/]*(?=,)/uy;
const BARE = /[^\s,/]+/y;
const BLANKS = /\s*/y;

export interface SplitLine {
  /** As written, quotes included. One that is left to its default is empty. */
  readonly fields: string[];
  readonly comment: string;
}

/** Nothing, if a quote is never closed. */
export function splitLine(line: string): SplitLine | undefined {
  const fields: string[] = [];
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(line)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  let followsComma = false;
  for (take(BLANKS); at < line.length && line[at] !== '/'; take(BLANKS)) {
    if (line[at] === ',') {
      if (followsComma || fields.length === 0) fields.push('');
      followsComma = true;
      at++;
      continue;
    }
    const field = `'"`.includes(line[at]) ? take(QUOTED) : ((followsComma ? take(BARE_NAME) : undefined) ?? take(BARE));
    if (field === undefined) return undefined;
    fields.push(field.trimEnd());
    followsComma = false;
  }
  return { fields, comment: line.slice(at + 1) };
}
