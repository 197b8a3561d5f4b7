import type { LinkPlacement, Network } from './network.js';

/** A step of a walk through an island: `bus` is reached from `parent`, and leads it by `shift` degrees at no load. */
export interface Step {
  readonly bus: number;
  readonly parent: number;
  readonly shift: number;
}

export interface Island {
  /** Its first reference bus, or failing that its first bus. */
  readonly anchor: number;
  /** The degrees at which the anchor is fixed. */
  readonly angle: number;
  /** The anchor first. */
  readonly buses: readonly number[];
  /** A spanning tree, parents before their children. */
  readonly steps: readonly Step[];
}

/** Smaller shifts steer flow in a mesh, where a flat start is nearer; larger ones come from a winding's vector group. */
export const LEAST_SHIFT_TO_FOLLOW = 30;

export const isSynchronous = ({ element }: LinkPlacement): boolean => !element.asynchronous;

/** The parts of the network that these links hold together; by default, those that share a phase. */
export function findIslands(network: Network, links = network.linkElements.filter(isSynchronous)): Island[] {
  const stepsFrom = new Map<number, Step[]>(Array.from(network.buses, (bus) => [bus, []]));
  for (const { from, to, element } of links) {
    const shift = element.shift ?? 0;
    stepsFrom.get(from)!.push({ bus: to, parent: from, shift: -shift });
    stepsFrom.get(to)!.push({ bus: from, parent: to, shift });
  }
  const seen = new Set<number>();
  const walkFrom = (anchor: number): Island => {
    const angle = network.references.get(anchor) ?? network.storedAngles.get(anchor) ?? 0;
    const island = { anchor, angle, buses: [anchor], steps: [] as Step[] };
    seen.add(anchor);
    for (const bus of island.buses) {
      for (const step of stepsFrom.get(bus)!) {
        if (seen.has(step.bus)) continue;
        seen.add(step.bus);
        island.buses.push(step.bus);
        island.steps.push(step);
      }
    }
    return island;
  };
  return [...network.references.keys(), ...network.buses].flatMap((bus) => (seen.has(bus) ? [] : [walkFrom(bus)]));
}

/** An angle for each bus: the anchor's is its reference angle, and `angleAfter` carries it along the tree. */
export function spreadAngles(
  islands: readonly Island[],
  angleAfter: (step: Step, parentAngle: number) => number,
): Map<number, number> {
  const angles = new Map<number, number>();
  for (const { anchor, angle, steps } of islands) {
    angles.set(anchor, angle);
    for (const step of steps) angles.set(step.bus, angleAfter(step, angles.get(step.parent)!));
  }
  return angles;
}
