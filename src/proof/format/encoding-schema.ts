import * as v from 'valibot';
import { SIDES } from '../../problem/fact.js';
import type { NamedPoint } from '../../problem/view.js';
import { InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { errorAt } from '../../runtime/source.js';
import { RULES, type StoredStep } from '../rules/table.js';
import { checkOutline } from './outline.js';
import { unitsSchema, type StoredUnits } from './units.js';

/** What a stored certificate calls itself. */
export const FORMAT = 'polycert-certificate';
/** The version that is written. Every earlier one is read. */
export const VERSION = 2;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isValue = (x: unknown): boolean =>
  Number.isFinite(x) || (isObject(x) && Number.isFinite(x.re) && Number.isFinite(x.im) && Object.keys(x).length === 2);

/** A schema for each depth, so that endless nesting is refused rather than followed. */
function stepsAt(depth: number): v.GenericSchema<StoredStep[]> {
  if (depth > LIMITS.nesting) return v.never(`branches are nested more than ${LIMITS.nesting} deep, the limit`);
  let inner: v.GenericSchema<StoredStep[]> | undefined;
  const steps = v.lazy(() => (inner ??= stepsAt(depth + 1)));
  const schemas = Object.values(RULES).map((rule) => rule.schema(steps));
  return v.array(v.variant('rule', schemas));
}

/** A proof and a point, ready for `JSON.stringify`. The format is described in docs/certificate.md. */
export interface Certificate {
  format: typeof FORMAT;
  version: 1 | typeof VERSION;
  units?: StoredUnits;
  variables: string[];
  premises: [constraint: string, part: 're' | 'im' | 'abs', side: (typeof SIDES)[number]][];
  point: NamedPoint | null;
  steps: StoredStep[];
}

const certificate: v.GenericSchema<Certificate> = v.strictObject({
  format: v.literal(FORMAT),
  version: v.picklist([1, VERSION]),
  units: v.optional(unitsSchema),
  variables: v.array(v.string()),
  premises: v.array(v.strictTuple([v.string(), v.picklist(['re', 'im', 'abs']), v.picklist(SIDES)])),
  point: v.nullable(
    v.custom<NamedPoint>((x) => isObject(x) && Object.values(x).every(isValue), 'expected a value for each name'),
  ),
  steps: stepsAt(0),
});

const LONGEST_MESSAGE = 200;

/** Tests the form alone: whether the steps prove anything is for the checker to say. `origin` starts each message. */
export function validateCertificate(value: unknown, origin: string): Certificate {
  if (!isObject(value) || value.format !== FORMAT) throw notACertificate(origin);
  if (typeof value.version === 'number' && value.version > VERSION) {
    throw new InputError(
      `${origin}: the certificate is of version ${value.version}, but this polycert reads versions up to ${VERSION}; update polycert`,
    );
  }
  const parsed = v.safeParse(certificate, value, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const place = v.getDotPath(issue)?.slice(-LONGEST_MESSAGE);
  throw new InputError(`${origin}: the certificate is damaged at ${place}: ${issue.message.slice(0, LONGEST_MESSAGE)}`);
}

/** Reads the text of a certificate file. */
export function parseCertificate(text: string, file: string): Certificate {
  if (!text.includes(`"${FORMAT}"`) && !isStartOfHeader(text)) throw notACertificate(file);
  checkOutline({ text, file });
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    const end = text.trimEnd().length;
    const { message } = error as SyntaxError;
    const offset = /end of (JSON|data)/.test(message) ? end : Number(/position (\d+)/.exec(message)?.[1]);
    if (Number.isNaN(offset)) throw new InputError(`${file}: the certificate is damaged: it is not valid JSON`);
    const fault = offset >= end ? 'truncated: the file ends in the middle of it' : 'damaged: it is not valid JSON';
    throw errorAt({ text, file }, Math.min(offset, end), `the certificate is ${fault}`);
  }
  return validateCertificate(value, file);
}

const isStartOfHeader = (text: string): boolean => text !== '' && `{"format":"${FORMAT}"`.startsWith(text);

function notACertificate(origin: string): InputError {
  return new InputError(
    `${origin}: not a polycert certificate, which is JSON with "format": "${FORMAT}"; certify and bound write one with --certificate`,
  );
}
