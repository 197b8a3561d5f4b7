/** The sections after the transformers. Writers omit and reorder them, so a terminator's comment counts first. */
import type { RawLines } from './lines.js';
import type { FileRecord } from './record.js';

/** In the order of version 31 and later, each with the words by which a comment names it. */
const SECTIONS = {
  areas: /^area/,
  dcLines: /^(two|2).?term/,
  vscLines: /^(vsc|voltage.source)/,
  corrections: /^(transformer )?imp/,
  multiTerminal: /^multi.?term/,
  multiSection: /^multi.?sec/,
  zones: /^zone/,
  transfers: /^inter.?area/,
  owners: /^owner/,
  facts: /^facts/,
  switchedShunts: /^switched/,
  gne: /^gne/,
  machines: /^induction/,
  substations: /^substation/,
} as const;
export type Section = keyof typeof SECTIONS;

const ORDER = Object.keys(SECTIONS) as Section[];
const ORDER_30 = ORDER.toSpliced(ORDER.indexOf('switchedShunts'), 1).toSpliced(3, 0, 'switchedShunts');

/** The sections that change the power flow. */
const EQUIPMENT: Partial<Record<Section, string>> = {
  dcLines: 'two-terminal DC lines',
  vscLines: 'VSC DC lines',
  corrections: 'impedance correction tables of the transformers',
  multiTerminal: 'multi-terminal DC lines',
  facts: 'FACTS devices',
  gne: 'GNE devices',
  machines: 'induction machines',
  substations: 'nodes and switches inside substations',
};

export class LaterSections {
  /** Whether the file reaches the end of its switched shunts, or says that there is no more. */
  readonly isWhole: boolean;
  private readonly found = new Map<Section, (() => FileRecord)[][]>();

  constructor(lines: RawLines, version: number) {
    const order = version === 30 ? ORDER_30 : ORDER;
    let [place, isWhole] = [-1, false];
    while (!lines.hasEnded) {
      const announced = sectionAfter(/begin(?:ning)?(?: of)? +(.*)/, lines.comment);
      const block = lines.block();
      const named = sectionAfter(/end(?: of)? +(.*)/, lines.comment) ?? announced;
      // Substations have terminators inside them.
      place = named ? order.indexOf(named) : Math.min(place + 1, order.length - 1);
      const section = order[place];
      if (block.lines.length > 0 && !this.found.get(section)?.push(block.lines)) this.found.set(section, [block.lines]);
      isWhole = block.isClosed && (isWhole || section === 'switchedShunts');
    }
    this.isWhole = isWhole || lines.hasQuit;
  }

  /** Every line of a section. */
  records(section: Section): FileRecord[] {
    return (this.found.get(section) ?? []).flat().map((read) => read());
  }

  /** A warning for each kind of equipment that the file has and the model lacks. */
  leftOut(modelled: readonly Section[] = []): string[] {
    return [...this.found].flatMap(([section, blocks]) => {
      if (EQUIPMENT[section] === undefined || modelled.includes(section)) return [];
      return `the ${EQUIPMENT[section]}, from line ${blocks[0][0]().line} on, are left out: the result is for the network without them`;
    });
  }
}

function sectionAfter(lead: RegExp, comment: string): Section | undefined {
  const words = lead.exec(comment.slice(0, 200).toLowerCase())?.[1];
  return words === undefined ? undefined : ORDER.find((section) => SECTIONS[section].test(words));
}
