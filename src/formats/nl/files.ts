/** A path without `.nl` or `.nl.gz`. */
export const stubOf = (path: string): string => path.replace(/\.nl(?:\.gz)?$/i, '');

/** Where the names of a model's variables, and of its constraints, may be. */
export const nameFilesOf = (path: string): string[] => [`${stubOf(path)}.col`, `${stubOf(path)}.row`];
