// The main entry under Node: the same exports, with a `certify` that can start threads.
export * from '../index.js';
export { certify } from './certify.js';
