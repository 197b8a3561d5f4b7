export { scenarioProblem } from './problem.js';
export { readScenario } from './read.js';
export type { Scenario } from './scenario.js';
export { writeScenarioSolution } from './write.js';
