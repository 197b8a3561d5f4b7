import type { Source } from '../../runtime/source.js';
import type { Header } from './header.js';

export interface NlNames {
  readonly variables: readonly string[];
  readonly constraints: readonly string[];
  readonly warnings: readonly string[];
}

/** From the .col and .row files, which have a name on each line. Without them, names are v0, v1, ... and c0, c1, ... */
export function namesOf(header: Header, columns?: Source, rows?: Source): NlNames {
  const warnings: string[] = [];
  const listOf = (source: Source | undefined, count: number, others: number, prefix: string): string[] => {
    const lines = (source?.text.split('\n') ?? []).map((line) => line.trim()).filter((line) => line !== '');
    const names = lines.slice(0, count);
    if (new Set(names).size === count && lines.length <= count + others) return names;
    if (source !== undefined) {
      warnings.push(`${source.file} is ignored: it does not hold ${count} distinct names, so it is of another model.`);
    }
    return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  };
  return {
    variables: listOf(columns, header.variables, header.definedVariables, 'v'),
    constraints: listOf(rows, header.constraints, header.objectives, 'c'),
    warnings,
  };
}
