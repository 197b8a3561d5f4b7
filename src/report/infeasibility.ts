// Why nothing fits: the conflict, the relief and the outages.
import type { Result } from '../api/result.js';
import type { NetworkLayout } from '../power/layout.js';
import { htmlTable, remark, section, type Markup } from './html.js';
import { limitInWords } from './limits.js';
import { conflictMap } from './network.js';
import { printNearest } from './numbers.js';

const GRAVEST_FIRST = ['infeasible', 'binding', 'unknown', 'islanding', 'slack'];

export function infeasibilitySections(
  { conflict, relief, outages }: Result,
  layout: NetworkLayout | undefined,
): Markup[] {
  const naming = [{ title: 'constraint' }, ...(layout ? [{ title: 'limit' }] : [])];
  const named = (name: string, side?: string): string[] =>
    layout ? [name, limitInWords(layout, name, side) ?? ''] : [name];
  return [
    conflict?.length === 0 && section('The conflict', remark('The equations alone admit no point.')),
    !!conflict?.length &&
      section(
        'The conflict',
        remark(`It is proved that no point meets the equations and these limits${layout ? ', drawn in red' : ''}.`),
        layout && conflictMap(layout, conflict),
        htmlTable({ columns: naming, rows: conflict.map((name) => named(name)) }),
      ),
    relief &&
      section(
        'A relief',
        remark('With all of these loosened at once, a feasible point was found.'),
        htmlTable({
          columns: [...naming, { title: 'move' }, { title: 'by', isNumeric: true }, { title: '' }],
          rows: relief.map(({ constraint, side, amount, unit }) => [
            ...named(constraint, side),
            ...[side === 'lower' ? 'down' : 'up', printNearest(amount), unit],
          ]),
        }),
      ),
    outages &&
      section(
        'Outages',
        remark(
          'No dispatch survives an infeasible outage. A binding one raises the cost. An islanding one is left out.',
        ),
        htmlTable({
          columns: [{ title: 'contingency' }, { title: 'outage' }, { title: 'status' }],
          rows: outages
            .toSorted((a, b) => GRAVEST_FIRST.indexOf(a.status) - GRAVEST_FIRST.indexOf(b.status))
            .map(({ group, label, status }) => [group, label, status]),
        }),
      ),
  ].flatMap((part) => part || []);
}
