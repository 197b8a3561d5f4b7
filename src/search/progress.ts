export interface RunOptions {
  /** Wall seconds. When they are up, or `signal` aborts, the best result so far is returned. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** What `onProgress` receives, a few times a second. */
export interface Progress {
  readonly stage: string;
  readonly lowerBound: number | null;
  readonly upperBound: number | null;
  readonly gap: number | null;
  /** How many nodes branch and bound has solved. */
  readonly nodes: number;
  readonly seconds: number;
}

export interface Round {
  readonly action: 'resume' | 'local' | 'relax' | 'groups' | 'cuts' | 'tighten' | 'raise' | 'branch';
  readonly detail: string;
  readonly lowerBound: number | null;
  readonly upperBound: number | null;
  /** Since the run began. */
  readonly seconds: number;
}
