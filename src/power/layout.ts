import type { PhaseLimit } from '../problem/winding.js';
import type { Dispatch } from './dispatch.js';
import { Generator, type GeneratorData } from './elements/generator.js';
import type { LineData } from './elements/line.js';
import { equipmentOf } from './equipment.js';
import type { Island } from './islands.js';
import { qualifiedName, type Attributions } from './names.js';
import { linkId, type Network } from './network.js';
import type { NetworkObjective } from './prices.js';

/** How a network lies in a problem, as it was when the problem was built. Results and reports read nothing else. */
export interface NetworkLayout {
  readonly baseMVA: number;
  readonly objective: NetworkObjective;
  readonly islands: readonly Island[];
  /** These three are of the intact network. */
  readonly buses: readonly BusLayout[];
  readonly generators: readonly GeneratorLayout[];
  readonly branches: readonly BranchLayout[];
  /** Of the intact network, with bus numbers for its variables. */
  readonly angleLimits: readonly PhaseLimit[];
  readonly attributions: Attributions;
  /** What the case's file stores, with a row for each unit and bus, in service or not. */
  readonly storedDispatch?: () => Dispatch;
  readonly outages?: readonly OutageLayout[];
}

export interface OutageLayout {
  readonly id: number | string;
  readonly label: string;
  readonly group: string;
  readonly isIslanding: boolean;
}

/** The names of its constraints, by role. A limit that is infinite has no constraint of that name. */
interface Constrained<Role extends string> {
  readonly constraints: Readonly<Record<Role, string>>;
}

export interface BusLayout extends Constrained<(typeof BUS_ROLES)[number]> {
  readonly id: number;
}

export interface GeneratorLayout extends Constrained<(typeof GENERATOR_ROLES)[number]> {
  readonly id: number;
  readonly bus: number;
  readonly data: GeneratorData;
}

export interface BranchLayout {
  /** As in the attributions of its constraints. */
  readonly id: number | string;
  readonly from: number;
  readonly to: number;
  readonly data: LineData;
}

const BUS_ROLES = ['balance', 'voltage'] as const;
const GENERATOR_ROLES = ['limit_Pg', 'limit_Qg'] as const;

export function layOutEquipment(network: Network): Pick<NetworkLayout, 'buses' | 'generators' | 'branches'> {
  return {
    buses: Array.from(network.buses, (id) => ({ id, constraints: namesOf(BUS_ROLES, id) })),
    generators: network.busElements.flatMap(({ bus, element }) => {
      if (!(element instanceof Generator)) return [];
      const id = element.id ?? bus;
      return { id, bus, data: element.data, constraints: namesOf(GENERATOR_ROLES, id) };
    }),
    branches: network.linkElements.flatMap((link) => {
      const { from, to, element } = link;
      const equipment = equipmentOf(element);
      return equipment?.kind === 'line' ? { id: linkId(link), from, to, data: equipment.data } : [];
    }),
  };
}

function namesOf<Role extends string>(roles: readonly Role[], id: number): Record<Role, string> {
  return Object.fromEntries(roles.map((role) => [role, qualifiedName(role, id)])) as Record<Role, string>;
}
