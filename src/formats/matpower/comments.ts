/** The comments of a case file that a case written from it must keep. */

/** The comments before the first statement, where the source and the licence stand. */
export function headerOf(text: string): string[] {
  const header: string[] = [];
  let depth = 0;
  for (const [line] of text.matchAll(/^.*$/gm)) {
    const content = line.trim();
    const isBlockMark = /^[%#][{}]$/.test(content);
    if (isBlockMark) depth = Math.max(0, depth + (content[1] === '{' ? 1 : -1));
    else if (depth > 0) header.push(`% ${line}`.trimEnd());
    else if (/^[%#]/.test(content)) header.push(`%${content.slice(1)}`);
    else if (content !== '' && !/^function\b/.test(content)) break;
  }
  return header.filter((line) => !line.startsWith(COLUMN_NAMES));
}

const COLUMN_NAMES = '%column_names%';

/** By field, the comment from which PowerModels takes the names of a table's columns. */
export function columnNamesOf(text: string): Map<string, string> {
  if (!text.includes(COLUMN_NAMES)) return new Map();
  const found = text.matchAll(/^(%column_names%.*)\r?\n[ \t]*\w+\.(\w+)/gm);
  return new Map(Array.from(found, ([, comment, field]) => [field, comment]));
}
