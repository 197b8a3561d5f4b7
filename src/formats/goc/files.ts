/** The files of a scenario's folder. */
export const SCENARIO_FILES = {
  raw: 'powersystem.raw',
  generators: 'generator.csv',
  contingencies: 'contingency.csv',
} as const;
