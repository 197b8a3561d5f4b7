import { UNBOUNDED, type Sides } from '../../algebra/relation.js';
import type { Written } from '../../algebra/written.js';
import { quoted } from '../../runtime/source.js';
import { finiteReal, readGraph, type Graph } from './graph.js';
import type { Header } from './header.js';
import { CUT_SHORT, type Scanner } from './scanner.js';

export type Entries = readonly (readonly [index: number, value: Written])[];

/** A function is the sum of its two parts. */
export interface NlFunction {
  readonly graph: Graph;
  readonly linear: Entries;
}

/** What an .nl file says, by number. */
export interface Segments {
  /** In the file's order, in which each follows those that it uses. */
  readonly defined: ReadonlyMap<number, NlFunction>;
  readonly constraints: readonly (NlFunction & { readonly sides: Sides })[];
  readonly objectives: readonly (NlFunction & { readonly isMaximized: boolean })[];
  readonly bounds: readonly Sides[];
  readonly starts: Entries;
}

/** Other suffixes are advice to a solver. These change the problem. */
const SOS_SUFFIXES = ['sos', 'sosno'];
const REAL_SUFFIX = 4;

export const readSegments = (header: Header, scanner: Scanner): Segments => new SegmentReader(header, scanner).read();

class SegmentReader {
  private readonly graphs = { C: new Map<number, Graph>(), O: new Map<number, Graph>() };
  private readonly linear = { J: new Map<number, Entries>(), G: new Map<number, Entries>() };
  private readonly sides: { r?: Sides[]; b?: Sides[] } = {};
  private readonly defined = new Map<number, NlFunction>();
  private readonly maximized = new Set<number>();
  private readonly functions = new Map<number, string>();
  private starts: Entries = [];

  constructor(
    private readonly header: Header,
    private readonly scanner: Scanner,
  ) {}

  read(): Segments {
    const { header, scanner, graphs, linear, sides } = this;
    while (!scanner.isAtEnd) {
      scanner.startRecord();
      this.segment(scanner.key());
    }
    this.checkComplete();
    const functionOf = (graph: 'C' | 'O', part: 'J' | 'G', index: number): NlFunction => ({
      graph: graphs[graph].get(index)!,
      linear: linear[part].get(index) ?? [],
    });
    return {
      defined: this.defined,
      constraints: (sides.r ?? []).map((each, index) => ({ ...functionOf('C', 'J', index), sides: each })),
      objectives: Array.from({ length: header.objectives }, (_, index) => ({
        ...functionOf('O', 'G', index),
        isMaximized: this.maximized.has(index),
      })),
      bounds: sides.b ?? [],
      starts: this.starts,
    };
  }

  private segment(key: string): void {
    const { header, scanner } = this;
    switch (key) {
      case 'C':
      case 'O': {
        const index = this.newIndex(key, this.graphs[key], key === 'C' ? header.constraints : header.objectives);
        if (key === 'O' && scanner.integer() !== 0) this.maximized.add(index);
        return void this.graphs[key].set(index, readGraph(scanner, this.functions));
      }
      case 'J':
      case 'G': {
        const index = this.newIndex(key, this.linear[key], key === 'J' ? header.constraints : header.objectives);
        return void this.linear[key].set(index, this.entries(scanner.integer(), header.variables));
      }
      case 'V': {
        const all = header.variables + header.definedVariables;
        const [index, count] = [this.newIndex(key, this.defined, all), scanner.integer(), scanner.integer()];
        if (index < header.variables) throw scanner.error(`v${index} is a variable, and cannot be defined`);
        const linear = this.entries(count, all);
        return void this.defined.set(index, { linear, graph: readGraph(scanner, this.functions) });
      }
      case 'r':
      case 'b':
        if (this.sides[key] !== undefined) throw scanner.error(`a second ${key} segment`);
        return void (this.sides[key] = this.records(key === 'r' ? header.constraints : header.variables, this.range));
      case 'x':
        return void (this.starts = this.entries(scanner.integer(), header.variables, () => scanner.real()));
      case 'd':
        return void this.entries(scanner.integer(), header.constraints, () => scanner.real());
      case 'k':
        return void this.records(scanner.integer(), () => scanner.integer());
      case 'S':
        return this.suffix();
      case 'F': {
        const [index] = [scanner.integer(), scanner.integer(), scanner.integer()];
        return void this.functions.set(index, scanner.word());
      }
      case 'L':
        throw scanner.error('a logical constraint is not supported: state it with binary variables');
      default:
        throw scanner.error(`expected the start of a segment, but found ${quoted(key)}`);
    }
  }

  private suffix(): void {
    const { scanner } = this;
    const [kind, count, name] = [scanner.integer(), scanner.integer(), scanner.word()];
    if (count > 0 && SOS_SUFFIXES.includes(name)) {
      throw scanner.error(
        `a special ordered set (the suffix ${name}) is not supported: state it with binary variables`,
      );
    }
    this.records(count, () => [scanner.integer(), kind & REAL_SUFFIX ? scanner.real() : scanner.integer()]);
  }

  private readonly range = (): Sides => {
    const { scanner } = this;
    const kind = scanner.key();
    if (kind === '5') {
      throw scanner.error('a complementarity constraint is not supported: state that the product of its sides is 0');
    }
    if (!/^[0-4]$/.test(kind)) throw scanner.error(`expected a kind of bound, 0 to 4, but found ${quoted(kind)}`);
    const lower = '024'.includes(kind) ? scanner.real() : UNBOUNDED.lower;
    const upper = '01'.includes(kind) ? scanner.real() : kind === '4' ? lower : UNBOUNDED.upper;
    if (lower.re === Infinity || upper.re === -Infinity) throw scanner.error('a bound is infinite on the wrong side');
    return { lower, upper };
  };

  private entries(count: number, size: number, value = (): Written => finiteReal(this.scanner)): Entries {
    return this.records(count, () => [this.index(size), value()]);
  }

  private records<T>(count: number, read: () => T): T[] {
    if (count < 0) throw this.scanner.error('a count is negative');
    const records: T[] = [];
    while (records.length < count) {
      this.scanner.startRecord();
      records.push(read());
    }
    return records;
  }

  private index(size: number): number {
    const index = this.scanner.integer();
    if (index >= 0 && index < size) return index;
    throw this.scanner.error(`the index ${index} is out of range: the header counts ${size}`);
  }

  private newIndex(key: string, known: ReadonlyMap<number, unknown>, size: number): number {
    const index = this.index(size);
    if (known.has(index)) throw this.scanner.error(`a second segment ${key}${index}`);
    return index;
  }

  /** A file that has lost its last segments would otherwise be read as another problem. */
  private checkComplete(): void {
    const { header, graphs, linear, sides } = this;
    const entriesOf = (key: 'J' | 'G'): number =>
      [...linear[key].values()].reduce((sum, { length }) => sum + length, 0);
    const tallies = [
      ['C segments', graphs.C.size, header.constraints],
      ['O segments', graphs.O.size, header.objectives],
      ['bounds of constraints', sides.r?.length ?? 0, header.constraints],
      ['bounds of variables', sides.b?.length ?? 0, header.variables],
      ['entries of J segments', entriesOf('J'), header.entries.J],
      ['entries of G segments', entriesOf('G'), header.entries.G],
    ] as const;
    for (const [what, found, counted] of tallies) {
      if (found < counted)
        throw this.scanner.error(`${CUT_SHORT}. The header counts ${counted} ${what}, and there are ${found}`);
    }
  }
}
