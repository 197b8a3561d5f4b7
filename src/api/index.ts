export { bound, relax, type BoundResult } from './bound.js';
export { certify, type CertifyResult } from './certify.js';
export { check, type CheckResult } from './check.js';
export { solve } from './solve.js';
