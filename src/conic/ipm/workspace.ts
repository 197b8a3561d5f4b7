import { type Address, Arena } from '../../linalg/arena.js';
import type { Helpers } from '../../linalg/team.js';
import type { AffineRows, Cone, ConicProgram } from '../program.js';
import type { IpmKernels } from './kernels.js';

/** In the order of `Kind` in assembly/block.ts. */
const KINDS: readonly Cone['kind'][] = ['nonnegative', 'second-order', 'symmetric', 'hermitian'];
/** An iteration costs one factorisation and about this many directions, with the scaling and the residuals. */
const DIRECTIONS_PER_ITERATION = 4;

/** A sparse matrix in an arena. */
class StoredMatrix {
  constructor(
    private readonly kernels: IpmKernels,
    private readonly record: Address,
  ) {}

  /** out += factor M x */
  addProduct(out: Address, factor: number, x: Address): void {
    this.kernels.addProduct(out, factor, this.record, false, x);
  }

  /** out += factor M'x */
  addTransposedProduct(out: Address, factor: number, x: Address): void {
    this.kernels.addProduct(out, factor, this.record, true, x);
  }
}

/** A program in an arena, in scaled units and with the rows of its cones in the solver's order. */
export interface LoadedProgram {
  readonly arena: Arena<IpmKernels>;
  /** The numbers of variables, of equalities and of rows in cones. */
  readonly n: number;
  readonly m: number;
  readonly rows: number;
  /** The leading rows that have an unknown of their own in the Newton matrix. */
  readonly longRows: number;
  /** What a factorisation costs, in directions. */
  readonly costRatio: number;
  readonly iterationFlops: number;
  readonly a: StoredMatrix;
  readonly g: StoredMatrix;
  readonly quadratic: Address;
  readonly linear: Address;
  readonly b: Address;
  readonly h: Address;
  readonly identity: Address;
  readonly lambda: Address;
}

/** The memory of a solver. It keeps the last analysis, which serves every program whose pattern fits in its fronts. */
export class Workspace {
  private readonly arena: Arena<IpmKernels>;
  private readonly empty: number;
  private endOfAnalysis?: number;

  constructor(helpers?: Helpers) {
    this.arena = new Arena(helpers);
    this.empty = this.arena.mark;
  }

  load(program: ConicProgram): LoadedProgram {
    const { arena } = this;
    if (this.endOfAnalysis !== undefined) {
      const b = this.storeScaled(program, this.endOfAnalysis);
      if (arena.kernels.fitIntoFronts()) return this.describe(program, b);
    }
    const b = this.storeScaled(program, this.empty);
    arena.kernels.makeFronts();
    this.endOfAnalysis = arena.mark;
    arena.kernels.fitIntoFronts();
    return this.describe(program, b);
  }

  private storeScaled(program: ConicProgram, from: number): Address {
    this.arena.release(from);
    const b = storeProgram(this.arena, program);
    this.arena.kernels.scaleProgram();
    return b;
  }

  private describe(program: ConicProgram, b: Address): LoadedProgram {
    const { arena } = this;
    const names = ['quadratic', 'linear', 'constantH', 'identity', 'lambda'];
    const [quadratic, linear, h, identity, lambda] = names.map((name) => arena.address(name));
    const [a, g] = ['matrixA', 'matrixG'].map((name) => new StoredMatrix(arena.kernels, arena.address(name)));
    const sizes = {
      n: program.linear.length,
      m: program.equalities.constant.length,
      rows: arena.read('rowCount'),
      longRows: arena.read('longCount'),
    };
    arena.expectWork(iterationFlops(arena));
    const costRatio = arena.read('factorCost') / arena.read('directionCost');
    return {
      arena,
      ...sizes,
      costRatio,
      iterationFlops: iterationFlops(arena),
      a,
      g,
      quadratic,
      linear,
      b,
      h,
      identity,
      lambda,
    };
  }
}

/** The work of one iteration and the memory of a solve, from the pattern alone. */
export function estimateCost(program: ConicProgram): { flops: number; bytes: number } {
  const arena = new Arena<IpmKernels>();
  storeProgram(arena, program);
  arena.kernels.estimateProgram();
  return { flops: iterationFlops(arena), bytes: arena.read('solveBytes') };
}

function iterationFlops(arena: Arena<IpmKernels>): number {
  return arena.read('factorCost') + DIRECTIONS_PER_ITERATION * arena.read('directionCost');
}

/** Binds the variables of assembly/program.ts. Returns the address of b. */
function storeProgram(
  arena: Arena<IpmKernels>,
  { quadratic, linear, equalities, rows, cones, box }: ConicProgram,
): Address {
  const storeRows = ({ start, column, value }: AffineRows, constant: Address): Address =>
    arena.storeIntegers([
      start.length - 1,
      arena.storeIntegers(start),
      arena.storeIntegers(column),
      arena.storeDoubles(value),
      constant,
    ]);
  const kindsAndSizes = new Int32Array(2 * cones.length);
  cones.forEach(({ kind, size }, k) => {
    kindsAndSizes[2 * k] = KINDS.indexOf(kind);
    kindsAndSizes[2 * k + 1] = size;
  });
  const b = arena.storeDoubles(equalities.constant);
  arena.bind({
    variableCount: linear.length,
    quadratic: arena.storeDoubles(quadratic),
    linear: arena.storeDoubles(linear),
    lower: arena.storeDoubles(box?.lower ?? new Float64Array(linear.length).fill(-Infinity)),
    upper: arena.storeDoubles(box?.upper ?? new Float64Array(linear.length).fill(Infinity)),
    givenEqualities: storeRows(equalities, b),
    givenRows: storeRows(rows, arena.storeDoubles(rows.constant)),
    givenCones: arena.storeIntegers(kindsAndSizes),
    coneCount: cones.length,
  });
  return b;
}
