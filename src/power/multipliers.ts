// From the multipliers of a network's rows to those of its limits, per MW, MVAr, MVA, per unit or degree.
import type { BindingLimit, LimitSide } from '../problem/binding.js';
import type { NamedSolution } from '../problem/view.js';
import type { BranchLayout, NetworkLayout } from './layout.js';
import { qualifiedName } from './names.js';
import { RADIANS_PER_DEGREE } from './phasor.js';
import { OperatingPoint } from './solution.js';

/** A limit's unit, and how fast its row's bound moves with it. */
interface Slope {
  readonly unit: string;
  readonly slope: number;
}

const POWER_UNITS = new Map([
  ...['limit_Pg', 'limit_Pdc'].map((role) => [role, 'MW'] as const),
  ...['limit_Qg', 'limit_Qdc_from', 'limit_Qdc_to', 'capability_min', 'capability_max'].map(
    (role) => [role, 'MVAr'] as const,
  ),
  ...['flow_from', 'flow_to'].map((role) => [role, 'MVA'] as const),
]);

export class LimitMultipliers {
  private branches: Map<BranchLayout['id'] | undefined, BranchLayout> | undefined;

  constructor(
    private readonly layout: NetworkLayout,
    private readonly solution: NamedSolution,
  ) {}

  /** The rows that model a cost curve or a switching rule are no limits. */
  get binding(): BindingLimit[] {
    return this.solution.binding.flatMap((limit) => {
      if (this.layout.attributions.constraints.get(limit.constraint)?.isAuxiliary) return [];
      const { unit, slope } = this.slopeOf(limit.constraint);
      return { ...limit, unit, multiplier: limit.multiplier * slope };
    });
  }

  /** 0 where the limit is slack or absent. Of two equal limits, the one that holds the point back has it all. */
  of(constraint: string, side: LimitSide, part: BindingLimit['part'] = 're'): number {
    const price = this.solution.price(constraint, part) * (side === 'lower' ? 1 : -1);
    return price > 0 ? price * this.slopeOf(constraint).slope : 0;
  }

  private slopeOf(constraint: string): Slope {
    const { baseMVA, attributions } = this.layout;
    const { role = '', id, label } = attributions.constraints.get(constraint) ?? {};
    if (POWER_UNITS.has(role)) return { unit: POWER_UNITS.get(role)!, slope: 1 / baseMVA };
    const magnitude = (bus: number): number =>
      new OperatingPoint(this.solution.point, baseMVA, label).voltage(bus).abs();
    // The rows of voltages and currents hold squares, and those of angles |Vf| |Vt| sin(angle - limit).
    if (role === 'voltage' && Object.hasOwn(this.solution.point, qualifiedName('V', id, label)))
      return { unit: 'per unit', slope: 2 * magnitude(id as number) };
    const branch = (this.branches ??= new Map(this.layout.branches.map((line) => [line.id, line]))).get(id);
    if (branch?.data.currentRating !== undefined && /^current_(from|to)$/.test(role))
      return { unit: 'MVA', slope: (2 * branch.data.currentRating) / baseMVA ** 2 };
    if (branch !== undefined && /^angle(_min|_max|_window)?$/.test(role))
      return { unit: 'degrees', slope: magnitude(branch.from) * magnitude(branch.to) * RADIANS_PER_DEGREE };
    return { unit: '', slope: 1 };
  }
}
