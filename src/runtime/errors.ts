/** Bad usage or bad input. The message is complete: it can be shown to a user as it is. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** Bad input at a known place: "case9.m:41: branch row 3 names bus 12, which does not exist". */
export class ParseError extends InputError {
  override readonly name: string = 'ParseError';

  /** `excerpt` is the offending line with a caret under it, where that helps. */
  constructor(
    readonly file: string,
    readonly line: number,
    readonly reason: string,
    excerpt?: string,
  ) {
    super(`${file}:${line}: ${reason}${excerpt === undefined ? '' : `\n${excerpt}`}`);
  }
}

/** An argument of the wrong type, in a few words. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (value instanceof Promise) return 'a Promise: await it first';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const type = value.constructor?.name ?? 'Object';
  if (type !== 'Object') return `an instance of ${type}`;
  const keys = Object.keys(value).slice(0, 4);
  return keys.length === 0 ? 'an empty object' : `an object with ${keys.join(', ')}`;
}
