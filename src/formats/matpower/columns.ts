/** MATPOWER's names for the columns of its tables, in the order of the columns. */
// prettier-ignore
export const COLUMNS = {
  bus: [
    'BUS_I', 'BUS_TYPE', 'PD', 'QD', 'GS', 'BS', 'BUS_AREA', 'VM', 'VA', 'BASE_KV', 'ZONE', 'VMAX', 'VMIN',
    'LAM_P', 'LAM_Q', 'MU_VMAX', 'MU_VMIN',
  ],
  gen: [
    'GEN_BUS', 'PG', 'QG', 'QMAX', 'QMIN', 'VG', 'MBASE', 'GEN_STATUS', 'PMAX', 'PMIN',
    'PC1', 'PC2', 'QC1MIN', 'QC1MAX', 'QC2MIN', 'QC2MAX', 'RAMP_AGC', 'RAMP_10', 'RAMP_30', 'RAMP_Q', 'APF',
    'MU_PMAX', 'MU_PMIN', 'MU_QMAX', 'MU_QMIN',
  ],
  branch: [
    'F_BUS', 'T_BUS', 'BR_R', 'BR_X', 'BR_B', 'RATE_A', 'RATE_B', 'RATE_C', 'TAP', 'SHIFT', 'BR_STATUS',
    'ANGMIN', 'ANGMAX', 'PF', 'QF', 'PT', 'QT', 'MU_SF', 'MU_ST', 'MU_ANGMIN', 'MU_ANGMAX',
  ],
  gencost: ['MODEL', 'STARTUP', 'SHUTDOWN', 'NCOST', 'COST'],
  dcline: [
    'F_BUS', 'T_BUS', 'BR_STATUS', 'PF', 'PT', 'QF', 'QT', 'VF', 'VT', 'PMIN', 'PMAX',
    'QMINF', 'QMAXF', 'QMINT', 'QMAXT', 'LOSS0', 'LOSS1',
  ],
} as const;

export type TableKind = keyof typeof COLUMNS;
export type Column<Kind extends TableKind> = (typeof COLUMNS)[Kind][number];

/** The columns that a table must have. In version 1 any further ones of `gen` and `branch` are results. */
export const LEAST_COLUMNS = { bus: 13, gen: 10, branch: 11, gencost: 4, dcline: 17 } as const;
/** A `gen` table this wide marks a struct without a `version` as version 2. */
export const VERSION_2_COLUMNS = { gen: 21, branch: 13 } as const;
/** Code can make a huge table from a few characters, and each row takes some kilobytes in the problem. */
export const MOST_ROWS = 250_000;

export const BUS_TYPES = { PQ: 1, PV: 2, REF: 3, NONE: 4 } as const;
export const COST_MODELS = { PW_LINEAR: 1, POLYNOMIAL: 2 } as const;

export const CHANGE_COLUMNS = ['CT_LABEL', 'CT_PROB', 'CT_TABLE', 'CT_ROW', 'CT_COL', 'CT_CHGTYPE', 'CT_NEWVAL'];
export const CHANGED_TABLES = { CT_TBUS: 1, CT_TGEN: 2, CT_TBRCH: 3 } as const;
export const CHANGE_KINDS = { CT_REP: 1, CT_REL: 2, CT_ADD: 3 } as const;

/** The outputs of `idx_ct`, in order. */
// prettier-ignore
const CHANGE_CONSTANTS = {
  CT_LABEL: 1, CT_PROB: 2, CT_TABLE: 3, ...CHANGED_TABLES, CT_TAREABUS: 4, CT_TAREAGEN: 5, CT_TAREABRCH: 6,
  CT_ROW: 4, CT_COL: 5, CT_CHGTYPE: 6, ...CHANGE_KINDS, CT_NEWVAL: 7, CT_TLOAD: 7, CT_TAREALOAD: 8,
  CT_LOAD_ALL_PQ: 1, CT_LOAD_FIX_PQ: 2, CT_LOAD_DIS_PQ: 3, CT_LOAD_ALL_P: 4, CT_LOAD_FIX_P: 5, CT_LOAD_DIS_P: 6,
  CT_TGENCOST: 9, CT_TAREAGENCOST: 10, CT_MODCOST_F: -1, CT_MODCOST_X: -2,
};

/** Names with their column numbers, taken from the given spans of columns in turn. */
function numbered(kind: TableKind, ...spans: [first: number, last: number][]): [string, number][] {
  const all = COLUMNS[kind].map((name, index): [string, number] => [name, index + 1]);
  return spans.flatMap(([first, last]) => all.slice(first - 1, last));
}

/** The outputs of MATPOWER's index functions, whose order is not that of the columns. */
export const INDEX_FUNCTIONS = new Map([
  ['idx_bus', new Map([...Object.entries(BUS_TYPES), ...numbered('bus', [1, 17])])],
  ['idx_brch', new Map(numbered('branch', [1, 11], [14, 19], [12, 13], [20, 21]))],
  ['idx_gen', new Map(numbered('gen', [1, 10], [22, 25], [11, 21]))],
  ['idx_cost', new Map([...Object.entries(COST_MODELS), ...numbered('gencost', [1, 5])])],
  ['idx_ct', new Map(Object.entries(CHANGE_CONSTANTS))],
]);
