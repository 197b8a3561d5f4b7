// The main entry under Node: the same exports, with a `certify` and a `check` that can start threads.
export * from '../index.js';
export { certify } from './certify.js';
export { check } from './check.js';
