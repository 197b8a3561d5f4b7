/** Which files beside a case it may load. */

/** The files that `loadcase(name)` tries, in MATPOWER's order. None, if the name leads to another folder. */
export function namesToLoad(name: string): string[] {
  const own = name.replace(/^\.[/\\]/, '');
  if (/[/\\:]/.test(own)) return [];
  return /\.(m|mat)$/.test(own) ? [own] : [`${own}.mat`, `${own}.m`];
}

/**
 * Of the files in a folder, those that a script could load, found without running it: every one whose name stands in
 * its code. A script cannot put a name together.
 */
export function mentionedCases(text: string, names: readonly string[]): string[] {
  const code = text.replace(/^[ \t]*(?:[%#].*|function\b[^;,\n]*)/gm, '');
  const words = new Set(code.match(/[A-Za-z_]\w*/g));
  const loads = words.has('loadcase');
  return names.filter((name) => {
    const stem = /^(.+)\.(?:m|mat)$/.exec(name)?.[1];
    return stem !== undefined && (words.has(stem) || (loads && /^\d|\W/.test(stem) && code.includes(stem)));
  });
}
