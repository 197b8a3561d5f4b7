/** How a file is made a problem. The registry says which formats take which. */
export interface ModelOptions {
  /** Model the DC lines of a case. */
  readonly dclines?: boolean;
  /** `losses` is generation less load, in MW. */
  readonly objective?: (typeof OBJECTIVES)[number];
  /** What the branch ratings limit. */
  readonly flowLimit?: (typeof FLOW_LIMITS)[number];
  /** `n-1`, or the path of a list of outages. */
  readonly contingencies?: string;
}

export const OBJECTIVES = ['cost', 'losses'] as const;
export const FLOW_LIMITS = ['power', 'current', 'none'] as const;

export const MODEL_OPTIONS = ['dclines', 'objective', 'flowLimit', 'contingencies'] as const;

/** The path of the list of outages, if the options name one. */
export const outageListOf = ({ contingencies }: ModelOptions): string | undefined =>
  contingencies?.toLowerCase() === 'n-1' ? undefined : contingencies;
