import { InputError } from '../../runtime/errors.js';
import { blaming } from '../../runtime/files.js';
import type { ReaderFiles } from '../format.js';
import { readMat } from '../mat/read.js';
import { Struct, type Allocator } from '../matlab/values.js';
import { SCRIPT_OUTPUT, type CaseStruct } from './case-struct.js';
import { REQUIRED_FIELDS } from './fields.js';

const isCase = (value: unknown): value is Struct =>
  value instanceof Struct && REQUIRED_FIELDS.every((field) => value.fields.has(field));

/** The struct `mpc`, or the tables as variables, or the only struct that is a case, such as `results`. */
export async function loadMatCase(file: string, files: ReaderFiles, memory: Allocator): Promise<CaseStruct> {
  const bytes = await files.bytes(file);
  const variables = await blaming(file, () => readMat(bytes, file, memory));
  const named = variables.fields.get(SCRIPT_OUTPUT);
  if (named instanceof Struct) return { file, struct: named, warnings: [] };
  if (variables.fields.has('bus')) return { file, struct: variables, warnings: [] };
  const cases = [...variables.fields].filter(([, value]) => isCase(value));
  if (cases.length === 1) return { file, struct: cases[0][1] as Struct, warnings: [] };
  const names = cases.map(([name]) => name).join(', ');
  throw new InputError(
    cases.length === 0
      ? `${file}: not a MATPOWER case: it holds neither a struct nor variables with ${REQUIRED_FIELDS.join(', ')}`
      : `${file}: it holds several cases, ${names}: save one of them, or name it ${SCRIPT_OUTPUT}`,
  );
}
