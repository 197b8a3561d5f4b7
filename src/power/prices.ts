/** What a network's problem minimises: a cost in $/h, or generation less load in MW. */
export type NetworkObjective = 'cost' | 'losses';

/** How the multipliers of a bus's balance are shown to a reader. */
export interface PriceScale {
  readonly meaning: string;
  readonly activeUnit: string;
  readonly reactiveUnit: string;
  readonly decimals: number;
  /** The figure in `activeUnit`. */
  active(priceP: number): number;
}

export const PRICE_SCALES: Readonly<Record<NetworkObjective, PriceScale>> = {
  cost: {
    meaning: 'The cost of one more MW at each bus',
    activeUnit: '$/MWh',
    reactiveUnit: '$/MVArh',
    decimals: 2,
    active: (priceP) => priceP,
  },
  losses: {
    meaning: 'The loss that one more MW of load adds at each bus',
    activeUnit: 'MW of loss per MW',
    reactiveUnit: 'MW of loss per MVAr',
    decimals: 4,
    // The multiplier is the added generation, of which 1 MW is the added load itself.
    active: (priceP) => priceP - 1,
  },
};
