import type { Result } from '../api/result.js';
import type { Input } from '../formats/read.js';
import { FEASIBILITY_TOLERANCE } from '../problem/model.js';
import type { ConicProgram } from '../conic/program.js';
import { Problem } from '../problem/problem.js';
import type { Certificate } from '../proof/format/encoding.js';
import { InputError } from '../runtime/errors.js';
import { isCompressedName } from '../runtime/files.js';
import { EXIT } from './exit.js';
import { printResult } from './failure.js';
import { Outputs, writeFiles } from '../node/outputs.js';
import { summarize } from './summary.js';
import { TABLE_FILES, tableFiles } from './tables.js';

export interface DeliveryFlags {
  readonly json?: boolean;
  readonly certificate?: string;
  readonly solution?: string;
  readonly report?: string;
  readonly csv?: string;
  readonly identity?: string;
}

const PROOF_BYTES_PER_SECOND = { plain: 3e7, compressed: 1.2e7 };

type Deliverable = Result & { readonly certificate?: Certificate | null };

/** Hands a result to the user. Make it before the long work: that is when it refuses a bad output path. */
export class Delivery {
  private readonly attachments = new Map<string, () => string>();

  constructor(
    private readonly input: Pick<Input, 'files' | 'solution'> & { readonly problem: Problem | ConicProgram },
    private readonly flags: DeliveryFlags,
  ) {
    const outputs = new Outputs(input.files);
    for (const path of [flags.certificate, flags.report, flags.identity]) if (path !== undefined) outputs.reserve(path);
    if (flags.csv !== undefined) outputs.reserveFolder(flags.csv, TABLE_FILES);
    if (flags.solution === undefined) return;
    if (input.solution === undefined) {
      throw new InputError(
        `${input.files[0]}: --solution is for a MATPOWER case or a scenario; --json prints the point`,
      );
    }
    input.solution.checkName?.(flags.solution);
    if (input.solution.parts === undefined) outputs.reserve(flags.solution);
    else outputs.reserveFolder(flags.solution, input.solution.parts);
  }

  /** What each byte of a proof will take to encode and write; 0 if none is to be written. */
  get secondsPerProofByte(): number {
    const path = this.flags.certificate;
    if (path === undefined) return 0;
    return 1 / (isCompressedName(path) ? PROOF_BYTES_PER_SECOND.compressed : PROOF_BYTES_PER_SECOND.plain);
  }

  /** A file that the flags name, and that is made once the proof and the solution are safely written. */
  attach(path: string, render: () => string): void {
    this.attachments.set(path, render);
  }

  /** Writes the files, prints the result even if that fails, and sets the exit status. */
  async finish(result: Deliverable, isDone: boolean, describe = summarize): Promise<void> {
    const warnings = [...result.warnings];
    try {
      await writeFiles(new Map([...this.certificate(result, warnings), ...this.solution(result, warnings)]));
      if (this.flags.csv !== undefined) await writeFiles(await tableFiles(result, this.flags.csv));
      for (const [path, render] of this.attachments) await writeFiles(new Map([[path, render()]]));
      process.exitCode = isDone ? EXIT.done : EXIT.unfinished;
    } finally {
      const shown = { ...result, warnings };
      const problem = this.input.problem instanceof Problem ? this.input.problem : undefined;
      printResult(this.flags.json ? JSON.stringify(shown) : describe(shown, problem));
    }
  }

  private certificate(result: Deliverable, warnings: string[]): Iterable<[string, string]> {
    const path = this.flags.certificate;
    if (path === undefined) return [];
    // Reading the property encodes the proof, which takes seconds after a long run.
    const { certificate } = result;
    if (certificate) return [[path, `${JSON.stringify(certificate)}\n`]];
    warnings.push(`Nothing was proved, so ${path} was not written.`);
    return [];
  }

  private solution(result: Result, warnings: string[]): Iterable<[string, string | Uint8Array]> {
    const path = this.flags.solution;
    if (path === undefined) return [];
    const cost = result.sense === 'minimize' ? result.upperBound : result.lowerBound;
    const isFeasible =
      result.point !== null && (cost !== null || (result.maxViolation ?? Infinity) <= FEASIBILITY_TOLERANCE);
    if (isFeasible) return this.input.solution!.render(result, path);
    warnings.push(`No feasible point was found, so ${path} was not written.`);
    return [];
  }
}
