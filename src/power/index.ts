export type { BranchResult } from './branch-results.js';
export { instantiate, type CopyOptions, type NetworkCopy } from './copy.js';
export type {
  BusContribution,
  BusElement,
  ContingencyContext,
  ElementContext,
  Limits,
  LinkContribution,
  LinkElement,
  NetworkElement,
  Regulation,
  VariableOptions,
} from './element.js';
export type { Cost } from './elements/cost.js';
export { generator, line, load, shunt, voltage } from './elements/index.js';
export type { GeneratorData, LineData, LoadData, ShuntData, VoltageData } from './elements/index.js';
export { Network } from './network.js';
export { acopf } from './opf.js';
export type { OutageResult } from './outages.js';
export { pscopf, type Contingency } from './pscopf.js';
export type { BusResult, GeneratorResult } from './results.js';
