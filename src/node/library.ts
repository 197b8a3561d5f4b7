// The main entry under Node: the same exports, with commands that can start threads.
export * from '../index.js';
export { bound } from './bound.js';
export { certify } from './certify.js';
export { check } from './check.js';
export { solve } from './solve.js';
