import { asWritten } from '../algebra/case-numeral.js';
import { intervalOf, isZero, negative, product, quotient, sum, toRadius, type Written } from '../algebra/written.js';
import { Polynomial } from '../algebra/polynomial.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { Copy, type NetworkCopy } from './copy.js';
import type { NetworkElement } from './element.js';
import type { Island } from './islands.js';
import type { OutageLayout } from './layout.js';
import type { Network } from './network.js';
import { baseCase } from './opf.js';
import { baseOf } from './per-unit.js';
import { attachLayout, layoutOf } from './results.js';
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
  const outages: OutageLayout[] = [];
  for (const { id, outage, description } of contingencies) {
    const label = contingencyLabel(id);
    const copy = new Copy(network, problem, { label, group: label, without: outage }, base.attributions);
    const isIslanding = copy.islands.length !== base.islands.length;
    outages.push({ id, label: description ?? `contingency ${id}`, group: label, isIslanding });
    if (!isIslanding) {
      addContingency(network, base, copy);
    } else {
      const name = `contingency ${id}${description === undefined ? '' : `, the outage of ${description},`}`;
      problem.warnings.push(`${name} splits the network and is left out`);
    }
  }
  attachLayout(problem, { ...layoutOf(problem)!, outages });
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
  readonly factor: Written;
  readonly range: number;
}

/** Each island has one `Delta`, the active power that its elements add in all, shared by their factors. */
function shareRecovery(network: Network, copy: Copy): Map<NetworkElement, Polynomial> {
  const recoveries = new Map<NetworkElement, Polynomial>();
  const groups = participantsByIsland(network, copy);
  for (const [{ anchor }, participants] of groups) {
    const total = participants.map(({ factor }) => (factor.re < 0 ? negative(factor) : factor)).reduce(sum);
    const shares = participants.map(({ factor }) => quotient(factor, total));
    const upper = participants.reduce(
      (least, { range }, k) => Math.min(least, reachOf(network, range, shares[k])),
      Infinity,
    );
    const context = copy.contextFor(groups.size === 1 ? undefined : anchor);
    const delta = context.real('Delta', { lower: -upper, upper, start: 0 });
    participants.forEach(({ element }, k) => recoveries.set(element, delta.mul(shares[k])));
  }
  return recoveries;
}

/** Beyond this `Delta`, an element's share would pass its range. */
function reachOf(network: Network, range: number, share: Written): number {
  const { lower, upper } = intervalOf(toRadius(product(share, baseOf(network))));
  const least = Math.max(lower, -upper);
  return least > 0 ? OUTWARD * (range / least) : Infinity;
}

export const totalParticipation = (factors: readonly number[]): number =>
  factors.reduce((sum, factor) => sum + Math.abs(factor), 0);

function participantsByIsland(network: Network, copy: Copy): Map<Island, Participant[]> {
  const islandOf = new Map(copy.islands.flatMap((island) => island.buses.map((bus) => [bus, island] as const)));
  const groups = new Map<Island, Participant[]>();
  for (const { bus, element } of network.busElements) {
    const { factor: weight = 0, range = Infinity, numeral } = element.participation ?? {};
    const factor = asWritten(weight, numeral);
    if (isZero(factor) || !copy.includes(element)) continue;
    const island = islandOf.get(bus)!;
    if (!groups.has(island)) groups.set(island, []);
    groups.get(island)!.push({ element, factor, range });
  }
  return groups;
}
