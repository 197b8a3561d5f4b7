import { InputError } from '../runtime/errors.js';
import { kernelModule } from './module.js';
import { Team, type Helpers } from './team.js';

/** A byte offset into an arena. */
export type Address = number;

/** What becomes of a pivot. Its mass is the sum of l^2 |d| over earlier pivots: rounding errs by a multiple of it. */
export interface PivotRule {
  /** Whether a pivot of the wrong sign is replaced. One that is zero to rounding always is. */
  readonly forceSigns: boolean;
  /** This share of its mass is added to every pivot, with the expected sign. */
  readonly relativeShift: number;
  /** A replacement is at least this share of the mass, and at least `leastReplacement`. */
  readonly relativeReplacement: number;
  readonly leastReplacement: number;
}

/** The functions of assembly/index.ts. */
export interface Kernels {
  allocate(bytes: number): Address;
  clear(x: Address, n: number): void;
  copy(to: Address, from: Address, n: number): void;
  dot(x: Address, y: Address, n: number): number;
  addScaled(y: Address, a: number, x: Address, n: number): void;
  setScaled(y: Address, a: number, x: Address, n: number): void;
  combine(out: Address, a: number, x: Address, b: number, y: Address, n: number): void;
  multiplyEntries(out: Address, x: Address, y: Address, n: number): void;
  /** Orders a pattern and lays out its fronts. Returns the flops of a factorisation. */
  analyseEntries(size: number, signs: Address, count: number, rows: Address, columns: Address): number;
  /** Its flops, and the time of its assembly counted as more. */
  factorisationCost(): number;
  pivotOrder(): Address;
  factorEntries(values: Address): void;
  solveFactored(rhs: Address): void;
}

const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;
/** Pages that are never written cost nothing, whereas each growth may start a garbage collection. */
const FIRST_PAGES = 16;

/** Each thread should have at least this much of the work that repeats, such as an iteration. */
const FLOPS_PER_THREAD = 5e7;

/** An instance of the kernels with a memory of its own, which the garbage collector frees with it. */
export class Arena<Exports extends Kernels = Kernels> {
  readonly kernels: Exports;
  private readonly memory: WebAssembly.Memory;
  private readonly variables: Record<string, WebAssembly.Global>;
  private readonly team?: Team;

  /** With helpers the memory is shared, and any kernel may throw a `HelperError`, after which the arena is useless. */
  constructor(helpers?: Helpers) {
    const shared = helpers !== undefined;
    const module = kernelModule(shared);
    this.memory = new WebAssembly.Memory({ initial: FIRST_PAGES, ...(shared && { shared, maximum: MOST_PAGES }) });
    const { exports } = new WebAssembly.Instance(module, {
      env: { memory: this.memory },
      heap: { growMemory: (bytes: number) => this.growTo(bytes) },
      tasks: { shareTasks: (task: number, argument: number, count: number) => this.team!.run(task, argument, count) },
    });
    this.kernels = exports as unknown as Exports;
    this.variables = exports as Record<string, WebAssembly.Global>;
    if (!shared) return;
    this.team = new Team(helpers, module, this.memory, exports);
    this.bind({ mostThreads: helpers.count + 1, sharedArguments: this.allocate(8) });
  }

  /** Call when a matrix has been laid out. Work of so many flops will repeat: it gets the threads that it is worth. */
  expectWork(flops: number): void {
    if (this.team === undefined) return;
    const threads = Math.max(1, Math.min(this.read('mostThreads'), Math.floor(flops / FLOPS_PER_THREAD)));
    this.bind({ activeThreads: threads });
    this.team.enlist(threads - 1, flops);
  }

  /** Sets variables that the kernels export. */
  bind(values: Readonly<Record<string, number>>): void {
    for (const name in values) this.variables[name].value = values[name];
  }

  read(name: string): number {
    return this.variables[name].value;
  }

  /** Reads a variable that holds an address. WebAssembly hands those above 2 GiB over as negative numbers. */
  address(name: string): Address {
    return this.read(name) >>> 0;
  }

  setPivotRule(rule: PivotRule): void {
    this.bind({ ...rule, forceSigns: Number(rule.forceSigns) });
    this.team?.brief();
  }

  /** `release(mark)` frees all that was allocated after `mark` was read. */
  get mark(): number {
    return this.read('heapTop');
  }

  release(mark: number): void {
    this.bind({ heapTop: mark });
  }

  /** Room for `count` doubles, all zero. */
  allocate(count: number): Address {
    return this.kernels.allocate(8 * count) >>> 0;
  }

  storeDoubles(values: ArrayLike<number>): Address {
    const address = this.allocate(values.length);
    this.doubles(address, values.length).set(values);
    return address;
  }

  storeIntegers(values: ArrayLike<number>): Address {
    const address = this.allocate(Math.ceil(values.length / 2));
    new Int32Array(this.memory.buffer, address, values.length).set(values);
    return address;
  }

  /** A view that is valid until the next allocation. */
  doubles(address: Address, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }

  /** A copy. */
  integers(address: Address, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address >>> 0, count).slice();
  }

  private growTo(bytes: number): void {
    const present = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(bytes / PAGE_BYTES);
    if (needed > MOST_PAGES) {
      const gibibytes = (bytes / 2 ** 30).toFixed(1);
      throw new InputError(`the linear algebra needs at least ${gibibytes} GiB, and WebAssembly can address 4 GiB`);
    }
    this.memory.grow(Math.min(MOST_PAGES, Math.max(Math.ceil(1.25 * needed), 2 * present)) - present);
  }
}
