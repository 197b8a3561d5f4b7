import type { NetworkLayout } from './layout.js';

export interface OutageResult {
  readonly id: number | string;
  /** What fails, in words. */
  readonly label: string;
  /** The group of its constraints, which ends their names. */
  readonly group: string;
  /** `infeasible`: it is proved that no dispatch survives it. `islanding`: it splits the network, and is left out. */
  readonly status: 'slack' | 'binding' | 'infeasible' | 'islanding' | 'unknown';
}

/** Null for a problem with no contingencies. `statusOf` takes a group. */
export function outageResults(
  layout: NetworkLayout | undefined,
  statusOf: (group: string) => OutageResult['status'],
): OutageResult[] | null {
  if (!layout?.outages?.length) return null;
  return layout.outages.map(({ id, label, group, isIslanding }) => ({
    id,
    label,
    group,
    status: isIslanding ? 'islanding' : statusOf(group),
  }));
}
