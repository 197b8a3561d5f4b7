import { Polynomial } from '../algebra/polynomial.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { Copy, type NetworkCopy } from './copy.js';
import type { NetworkElement } from './element.js';
import type { Island } from './islands.js';
import type { Network } from './network.js';
import { baseCase } from './opf.js';
import { flagUnsuppliedLoads } from './supply.js';
import { addSwitching } from './switching.js';

export interface Contingency {
  /** Its names end in `_cID`, and its constraints form the group `cID`. */
  readonly id: number | string;
  /** The elements that fail together: lines, transformers, generators or any other. */
  readonly outage: readonly NetworkElement[];
  /** What a message calls the outage. */
  readonly description?: string;
}

/** Buses times contingencies. A problem of this size takes about 2 GB before it is solved. */
const MOST_BUS_COPIES = 100_000;
/** Widens an implied limit past any rounding in it. */
const OUTWARD = 1 + 1e-9;

export const contingencyLabel = (id: number | string): string => `c${id}`;

/**
 * Preventive security-constrained OPF: the least cost in the intact network such that, after any one contingency, the
 * limits still hold once the generators have restored the balance and their voltages.
 */
export function pscopf(network: Network, contingencies: readonly Contingency[]): Problem {
  checkContingencies(network, contingencies);
  const { problem, base } = baseCase(network);
  for (const { id, outage, description } of contingencies) {
    const label = contingencyLabel(id);
    const copy = new Copy(network, problem, { label, group: label, without: outage }, base.attributions);
    if (copy.islands.length === base.islands.length) {
      addContingency(network, base, copy);
    } else {
      const name = `contingency ${id}${description === undefined ? '' : `, the outage of ${description},`}`;
      problem.warnings.push(`${name} splits the network and is left out`);
    }
  }
  flagUnsuppliedLoads(problem, network, base.islands);
  return problem;
}

function checkContingencies(network: Network, contingencies: readonly Contingency[]): void {
  if (network.buses.size * contingencies.length > MOST_BUS_COPIES) {
    throw new InputError(
      `${contingencies.length} contingencies of ${network.buses.size} buses are too many: ` +
        `the limit on their product is ${MOST_BUS_COPIES}`,
    );
  }
  const elements = new Set([...network.busElements, ...network.linkElements].map(({ element }) => element));
  const ids = new Set<string>();
  for (const { id, outage } of contingencies) {
    if (ids.has(`${id}`)) throw new InputError(`two contingencies have the id ${id}`);
    ids.add(`${id}`);
    if (!outage.every((element) => elements.has(element))) {
      throw new InputError(`contingency ${id} names an element that is not in the network`);
    }
  }
}

function addContingency(network: Network, base: NetworkCopy, copy: Copy): void {
  const recoveries = shareRecovery(network, copy);
  copy.build((element, id) => ({
    base: (name) => base.variable(name, id),
    recovery: recoveries.get(element) ?? Polynomial.from(0),
  }));
  addSwitching(base, copy);
}

interface Participant {
  readonly element: NetworkElement;
  readonly factor: number;
  readonly range: number;
}

/** Each island has one `Delta`, the active power that its elements add in all, shared by their factors. */
function shareRecovery(network: Network, copy: Copy): Map<NetworkElement, Polynomial> {
  const recoveries = new Map<NetworkElement, Polynomial>();
  const groups = participantsByIsland(network, copy);
  for (const [{ anchor }, participants] of groups) {
    const total = totalParticipation(participants.map(({ factor }) => factor));
    const reach = participants.reduce(
      (least, { factor, range }) => Math.min(least, range / Math.abs(factor)),
      Infinity,
    );
    const upper = (OUTWARD * reach * total) / network.baseMVA;
    const context = copy.contextFor(groups.size === 1 ? undefined : anchor);
    const delta = context.real('Delta', { lower: -upper, upper, start: 0 });
    for (const { element, factor } of participants) recoveries.set(element, delta.mul(factor / total));
  }
  return recoveries;
}

export const totalParticipation = (factors: readonly number[]): number =>
  factors.reduce((sum, factor) => sum + Math.abs(factor), 0);

function participantsByIsland(network: Network, copy: Copy): Map<Island, Participant[]> {
  const islandOf = new Map(copy.islands.flatMap((island) => island.buses.map((bus) => [bus, island] as const)));
  const groups = new Map<Island, Participant[]>();
  for (const { bus, element } of network.busElements) {
    if (!element.participation?.factor || !copy.includes(element)) continue;
    const island = islandOf.get(bus)!;
    if (!groups.has(island)) groups.set(island, []);
    groups.get(island)!.push({ element, ...element.participation });
  }
  return groups;
}
