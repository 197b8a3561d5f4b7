import { InputError } from '../../runtime/errors.js';
import { formatOf } from '../../runtime/files.js';
import { LIMITS } from '../../runtime/limits.js';
import { quoted } from '../../runtime/source.js';
import type { ReaderFiles } from '../format.js';
import { Allocator, Matrix, Struct, type Value } from '../matlab/values.js';
import { checkedCase, inVersion2, runCase, type CaseStruct, type Surroundings } from './case-struct.js';
import { namesToLoad } from './neighbours.js';

/** Ends a run of a script, which cannot wait, so that a file can be read for the next run. */
class Unread extends Error {
  constructor(readonly path: string) {
    super(path);
  }
}

/** Reads a `.m` or `.mat` case, and the cases beside it that it loads. */
export async function loadCaseFile(path: string, files: ReaderFiles): Promise<CaseStruct> {
  return checkedCase(await new CaseFolder(path, files).load(path));
}

/** The folder of one case. No script reaches beyond it, and all share one allowance of work. */
export class CaseFolder {
  private readonly memory = new Allocator();
  private readonly folder: string;
  private readonly loaded = new Map<string, CaseStruct>();
  /** The scripts that are waiting for others. */
  private readonly open = new Set<string>();
  private names: Set<string> | undefined;

  constructor(
    path: string,
    private readonly files: ReaderFiles,
  ) {
    this.folder = files.paths.dirname(path);
  }

  async load(path: string): Promise<CaseStruct> {
    if (formatOf(path) === 'mat') return (await import('./mat-case.js')).loadMatCase(path, this.files, this.memory);
    const own = await this.run(path, runCase);
    const used = [own, ...this.loaded.values()];
    const all = (part: 'header' | 'warnings'): string[] => used.flatMap((source) => source[part] ?? []);
    if (this.open.size > 0) return own;
    const columnNames = new Map(used.toReversed().flatMap(({ columnNames = [] }) => [...columnNames]));
    return { ...own, header: all('header'), warnings: all('warnings'), columnNames };
  }

  /** Runs a script again until it has every file that it asks for. */
  async run<Result>(
    path: string,
    script: (text: string, file: string, around: Surroundings) => Result,
  ): Promise<Result> {
    const { text } = await this.files.source(path);
    const identity = this.files.realPath(path);
    this.open.add(identity);
    for (;;) {
      try {
        const result = script(text, path, { memory: this.memory, call: (...request) => this.call(...request) });
        this.open.delete(identity);
        return result;
      } catch (error) {
        if (!(error instanceof Unread)) throw error;
        this.loaded.set(error.path, inVersion2(await this.load(error.path)));
      }
    }
  }

  /** `loadcase(NAME)`, or a case called by its own name. */
  private call(name: string, args: readonly Value[], line: number): Value | undefined {
    const [subject] = args;
    if (name !== 'loadcase')
      return args.length === 0 && this.has(`${name}.m`) ? this.copyOf(`${name}.m`, line) : undefined;
    if (subject instanceof Struct) return subject;
    if (typeof subject !== 'string' || args.length > 1) throw new InputError("loadcase takes a file's name");
    const candidates = namesToLoad(subject);
    if (candidates.length === 0) {
      throw new InputError(`loadcase may read only a file in the case's own folder, and ${quoted(subject)} is not`);
    }
    const found = candidates.find((candidate) => this.has(candidate));
    if (found !== undefined) return this.copyOf(found, line);
    throw new InputError(`loadcase finds no ${candidates.map(quoted).join(' or ')} beside this file: copy it there`);
  }

  private has(name: string): boolean {
    return (this.names ??= new Set(this.files.list(this.folder))).has(name);
  }

  private copyOf(name: string, line: number): Struct {
    const { paths, realPath } = this.files;
    const path = paths.join(this.folder, name);
    const source = this.loaded.get(path);
    if (source !== undefined) return placedAt(this.memory.copy(source.struct) as Struct, line);
    if (paths.dirname(realPath(path)) !== realPath(this.folder)) {
      throw new InputError(`${name} is a link that leads out of the case's folder, which loadcase may not leave`);
    }
    if (this.open.has(realPath(path))) throw new InputError(`${name} loads itself, directly or through other cases`);
    if (this.loaded.size + this.open.size > LIMITS.loadedCases) {
      throw new InputError(`the case loads more than ${LIMITS.loadedCases} files, the limit`);
    }
    throw new Unread(path);
  }
}

/** The lines of another file would mislead, so a fault in its tables is put at the line that loads it. */
function placedAt(struct: Struct, line: number): Struct {
  for (const [field, value] of struct.fields) {
    struct.lines.set(field, line);
    if (value instanceof Matrix) value.rowLines = [];
  }
  return struct;
}
