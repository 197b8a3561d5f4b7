import { asWritten } from '../algebra/case-numeral.js';
import { Polynomial, type Operand, type Range } from '../algebra/polynomial.js';
import { range, sidesOfPart } from '../algebra/relation.js';
import { termOf, WrittenSum } from '../algebra/written-terms.js';
import { difference, fromDouble, intervalOf, negative, sum, type Written } from '../algebra/written.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { ElementBuilder, type CopyState } from './context.js';
import type { BusContribution, ContingencyContext, NetworkElement } from './element.js';
import { checkFields } from './fields.js';
import { findIslands, isSynchronous, LEAST_SHIFT_TO_FOLLOW, spreadAngles, type Island } from './islands.js';
import { qualifiedName, Attributions } from './names.js';
import { linkId, type Network } from './network.js';
import { hasAngle, PAST_HELD_LIMIT, phasor } from './phasor.js';

const BUS_FIELDS = ['injection', 'cost', 'voltageLimits', 'regulation'] as const;
const LINK_FIELDS = ['from', 'to', 'cost'] as const;

/** One copy of a network in a problem. */
export interface NetworkCopy {
  /** The sum of its elements' costs. It is not yet part of the objective. */
  readonly cost: Polynomial;
  /** A variable by the name that its element gave and the element's id; a bus's voltage is `variable('V', bus)`. */
  variable(name: string, id: number | string): Polynomial;
}

export interface CopyOptions {
  /** Ends each name of the copy. Copies in one problem need different labels. */
  readonly label?: string;
  /** Given to each constraint of the copy. */
  readonly group?: string;
  /** Elements that are out of service in it. */
  readonly without?: readonly NetworkElement[];
}

/** Adds a copy of the network to the problem: voltages, each element's variables and constraints, and the balances. */
export function instantiate(network: Network, problem: Problem, options: CopyOptions = {}): NetworkCopy {
  const known = new Set(problem.warnings);
  for (const warning of network.warnings) if (!known.has(warning)) problem.warnings.push(warning);
  return new Copy(network, problem, options).build();
}

interface BusState {
  readonly voltage: Polynomial;
  readonly inflows: Operand[];
  readonly outflows: Operand[];
  readonly contributions: { readonly id: number | string; readonly contribution: BusContribution }[];
}

type ContingencyOf = (element: NetworkElement, id: number | string) => ContingencyContext;

export class Copy implements NetworkCopy {
  readonly islands: readonly Island[];
  readonly buses = new Map<number, BusState>();
  private readonly state: CopyState;
  private readonly without: ReadonlySet<NetworkElement>;
  private readonly costs: Operand[] = [];

  constructor(
    private readonly network: Network,
    problem: Problem,
    { label, group, without }: CopyOptions,
    readonly attributions = new Attributions(),
  ) {
    const { baseMVA, baseNumeral } = network;
    this.state = { problem, baseMVA, baseNumeral, label, group, variables: new Map(), attributions };
    this.without = new Set(without);
    const links = network.linkElements.filter((link) => isSynchronous(link) && this.includes(link.element));
    this.islands = findIslands(network, links);
  }

  get cost(): Polynomial {
    return Polynomial.sum(this.costs);
  }

  variable(name: string, id: number | string): Polynomial {
    const found = this.state.variables.get(qualifiedName(name, id));
    if (found === undefined) throw new InputError(`the network has no variable ${qualifiedName(name, id)}`);
    return found;
  }

  includes(element: NetworkElement): boolean {
    return !this.without.has(element);
  }

  contextFor(id: number | string | undefined, contingency?: ContingencyContext): ElementBuilder {
    return new ElementBuilder(this.state, id, contingency);
  }

  /** `contingencyOf` ties the elements to a base case. */
  build(contingencyOf?: ContingencyOf): this {
    this.addVoltages();
    this.addBusElements(contingencyOf);
    this.addLinkElements(contingencyOf);
    for (const [bus, { inflows, outflows }] of this.buses) {
      this.contextFor(bus).subjectTo('balance', balance(inflows, outflows));
    }
    for (const island of this.islands) {
      this.fixPhase(island);
      // An outage moves the angles, so further references hold only before it.
      if (contingencyOf === undefined) this.tieReferences(island);
    }
    return this;
  }

  private addVoltages(): void {
    const angles = spreadAngles(this.islands, ({ shift }, parentAngle) =>
      Math.abs(shift) < LEAST_SHIFT_TO_FOLLOW ? parentAngle : parentAngle + shift,
    );
    for (const bus of this.network.buses) {
      const voltage = this.contextFor(bus).complex('V');
      this.state.problem.startAt(voltage, phasor(1, angles.get(bus)!));
      this.buses.set(bus, { voltage, inflows: [], outflows: [], contributions: [] });
    }
  }

  private addBusElements(contingencyOf: ContingencyOf | undefined): void {
    for (const { bus, element } of this.network.busElements) {
      if (!this.includes(element)) continue;
      const id = element.id ?? bus;
      const { voltage, inflows, contributions } = this.buses.get(bus)!;
      const contribution = element.build(this.contextFor(id, contingencyOf?.(element, id)), voltage) ?? {};
      checkFields('what a bus element returns', contribution, BUS_FIELDS);
      contributions.push({ id, contribution });
      if (contribution.injection !== undefined) inflows.push(contribution.injection);
      if (contribution.cost !== undefined) this.costs.push(contribution.cost);
    }
  }

  private addLinkElements(contingencyOf: ContingencyOf | undefined): void {
    for (const link of this.network.linkElements) {
      const { from, to, element } = link;
      if (!this.includes(element)) continue;
      const id = linkId(link);
      const [origin, destination] = [this.buses.get(from)!, this.buses.get(to)!];
      const context = this.contextFor(id, contingencyOf?.(element, id));
      const contribution = element.build(context, origin.voltage, destination.voltage) ?? {};
      checkFields('what a link element returns', contribution, LINK_FIELDS);
      origin.outflows.push(contribution.from ?? 0);
      destination.outflows.push(contribution.to ?? 0);
      if (contribution.cost !== undefined) this.costs.push(contribution.cost);
    }
  }

  /** Turning a whole island changes nothing, and a relaxation relies on that symmetry. */
  private fixPhase({ anchor, angle }: Island): void {
    const relation = hasAngle(this.variable('V', anchor), this.writtenAngle(anchor, angle));
    this.contextFor(anchor).subjectTo('reference', relation, { localOnly: true });
  }

  private tieReferences({ anchor, angle, buses }: Island): void {
    const { references } = this.network;
    for (const bus of buses.filter((candidate) => candidate !== anchor && references.has(candidate))) {
      const [from, to, context] = [this.variable('V', bus), this.variable('V', anchor), this.contextFor(bus)];
      const lead = difference(this.writtenAngle(bus, references.get(bus)!), this.writtenAngle(anchor, angle));
      context.subjectTo('reference', hasAngle(from.mul(to.conj()), lead));
      const { lower, upper } = intervalOf(lead);
      context.limitPhase('reference', from, to, { lower: upper - PAST_HELD_LIMIT, upper: lower + PAST_HELD_LIMIT });
    }
  }

  private writtenAngle(bus: number, degrees: number): Written {
    return asWritten(degrees, this.network.referenceNumerals.get(bus));
  }
}

/** The fixed demand stands alone on the right, so the constraint's multiplier is the bus's price. */
function balance(inflows: readonly Operand[], outflows: readonly Operand[]): Range {
  const supply = new WrittenSum();
  let demand = fromDouble(0);
  const add = (flow: Operand, isInflow: boolean): void => {
    for (const term of Polynomial.from(flow).terms) {
      if (term.monomial.length === 0) demand = sum(demand, isInflow ? negative(term) : term);
      else supply.add(isInflow ? term : termOf(term.monomial, negative(term)));
    }
  };
  for (const flow of inflows) add(flow, true);
  for (const flow of outflows) add(flow, false);
  const [active, reactive] = [sidesOfPart(demand, demand, 're'), sidesOfPart(demand, demand, 'im')];
  return range(Polynomial.fromTerms(supply.result()), active, reactive);
}
