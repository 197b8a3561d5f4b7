/** Where each version of the RAW format keeps the fields that move. Positions count from 1. */
import { splitLine } from './fields.js';
import type { RawLines } from './lines.js';

const VERSIONS = { first: 30, last: 35 };

export function layoutOf(version: number): Layout {
  const since = <Held>(first: number, newer: Held, older: Held): Held => (version >= first ? newer : older);
  return {
    version,
    bus: since(31, { area: 5, zone: 6, vm: 8, limits: 10 }, { shunt: 5, area: 7, zone: 8, vm: 9 }),
    generator: since(35, { base: 10, status: 16, limits: 18, wind: 29 }, { base: 9, status: 15, limits: 17, wind: 27 }),
    branch: since(34, { rating: 8, shunts: 20, status: 24 }, { rating: 7, shunts: 10, status: 14 }),
    switchedShunt: since(35, { status: 5, initial: 12 }, since(32, { status: 4, initial: 10 }, { initial: 8 })),
  };
}

export interface Layout {
  readonly version: number;
  readonly bus: Record<'area' | 'zone' | 'vm', number> & { readonly limits?: number; readonly shunt?: number };
  readonly generator: Record<'base' | 'status' | 'limits' | 'wind', number>;
  readonly branch: Record<'rating' | 'shunts' | 'status', number>;
  readonly switchedShunt: { readonly status?: number; readonly initial: number };
}

/** From the header's third field, or its comment, or else the first bus. */
export function versionOf(lines: RawLines, warnings: string[]): number {
  const { header } = lines;
  const commented = /PSS.{0,6}?E[- ]*(\d\d)\b/i.exec(lines.headerComment)?.[1];
  let version = header.has(3) ? header.number(3, 'REV') : Number(commented ?? 0);
  if (version === 0) {
    const fields = splitLine(lines.upcoming ?? '')?.fields ?? [];
    // Both layouts may have 11 fields. Version 30 then ends in the owner's number, and version 33 in a voltage.
    version = fields.length === 11 && /^[1-9]\d*$/.test(fields[10]) ? 30 : 33;
    warnings.push(`the header gives no version, so the file is read as version ${version}, which its first bus fits`);
  }
  if (Number.isInteger(version) && version >= VERSIONS.first && version <= VERSIONS.last) return version;
  throw header.error(`version ${version} is not supported: save the case as ${VERSIONS.first} to ${VERSIONS.last}`);
}
