import { doubleOf } from '../../algebra/case-numeral.js';
import type { Source } from '../../runtime/source.js';
import type { CaseStruct } from '../matpower/case-struct.js';
import { addDcLines, addLine, addSwitchingDevice } from './branches.js';
import { addBus, addFixedShunt, addGenerator, addLoad, switchedSusceptance } from './buses.js';
import { splitLine } from './fields.js';
import { LaterSections } from './later-sections.js';
import { layoutOf, versionOf } from './layout.js';
import { RawLines } from './lines.js';
import { addTo, CaseTables } from './tables.js';
import { addTransformer } from './transformers.js';

/** A PSS/E RAW file as the tables of a MATPOWER case without costs. docs/psse.md says what becomes of each record. */
export function loadRawStruct(source: Source): CaseStruct {
  const lines = new RawLines(source);
  const warnings: string[] = [];
  const tables = startTables(lines);
  const layout = layoutOf(versionOf(lines, warnings));
  const { version } = layout;
  if (version >= 34 && !/^\s*[1-9]/.test(lines.upcoming ?? '')) lines.block();
  for (const record of lines.records('bus')) addBus(tables, record, layout);
  for (const record of lines.records('load')) addLoad(tables, record, layout);
  if (version >= 31) for (const record of lines.records('fixed shunt')) addFixedShunt(tables, record);
  for (const record of lines.records('generator')) addGenerator(tables, record, layout);
  for (const record of lines.records('branch')) addLine(tables, record, layout);
  if (version >= 34 && hasSwitchingSection(lines)) {
    for (const record of lines.records('switching device')) addSwitchingDevice(tables, record);
  }
  for (const record of lines.records('transformer')) addTransformer(tables, record, lines);

  const later = new LaterSections(lines, version);
  addDcLines(tables, later.records('dcLines'));
  for (const record of later.records('switchedShunts')) {
    addTo(tables.busAt(record, 1), { BS: switchedSusceptance(record, layout) });
  }
  if (!later.isWhole)
    warnings.push('the file ends early and without Q: any DC lines or switched shunts may be cut off');
  return {
    file: source.file,
    struct: tables.toStruct(),
    notes: tables.remarksAt('notes'),
    warnings: [...warnings, ...tables.remarksAt('warnings'), ...later.leftOut(['dcLines'])],
    header: [lines.headerComment, ...lines.titles].filter((line) => line.trim()).map((line) => `% ${line.trim()}`),
    hasDcLinesOn: true,
  };
}

function startTables({ header }: RawLines): CaseTables {
  if (header.number(1, 'IC', 0) !== 0) throw header.error('IC is not 0: the file holds changes to another case');
  const base = header.numeral(2, 'SBASE', 100);
  if (doubleOf(base) <= 0) throw header.error(`SBASE must be positive, but is ${doubleOf(base)}`);
  const tables = new CaseTables(base);
  if (header.hint(4) > 0 || header.hint(5) > 0) {
    tables.remark('notes', header, 'XFRRAT or NXFRAT marks ratings as currents: --flow-limit current reads all so');
  }
  return tables;
}

/** Some converters leave the section out. A transformer has its circuit's id where a switch has its reactance. */
function hasSwitchingSection({ comment, upcoming = '' }: RawLines): boolean {
  return !/begin\w* (of )?transformer/i.test(comment) && !/^['"]/.test(splitLine(upcoming)?.fields[3] ?? '');
}
