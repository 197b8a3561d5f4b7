// The entry `polycert/node`: what needs a file system.
export { load, type Loaded, type LoadOptions } from './load.js';
export { loadSolution } from './load-solution.js';
