// Polynomials and problems
export { binary, complex, integer, Polynomial, real } from './algebra/polynomial.js';
export type { Modulus, Operand, Relation, Scalar, Values } from './algebra/polynomial.js';
export { psd } from './algebra/psd.js';
export { poly } from './algebra/template.js';
export type { ComplexValue } from './algebra/terms.js';
export { Problem, type Constraint, type ConstraintOptions } from './problem/problem.js';
export { toRealProblem } from './problem/real-form.js';

// The commands
export { bound, certify, relax, solve, type BoundResult, type CertifyResult } from './api/index.js';
export { check, type CheckResult } from './api/index.js';
export { verify, type VerifyOptions } from './api/verify.js';
export { convert, type Conversion, type Format } from './api/convert.js';
export type { Moments, Multiplier } from './api/duals.js';
export type { BoundOptions, CertifyOptions, RelaxationOptions, SolveOptions } from './api/options.js';
export type { Progress, Result, Round, Status } from './api/result.js';
export type { NamedPoint } from './problem/view.js';
export { parseCertificate, type Certificate } from './proof/format/encoding-schema.js';
export { InputError, ParseError } from './runtime/errors.js';

// Sum-of-squares programs
export { solveSos, type SosOptions, type SosResult } from './api/sos.js';
export { SosProgram, type NonnegativeOptions } from './problem/sos/program.js';

// Conic programs
export type { MappedProgram } from './conic/cone-map.js';
export type { ConicProgram } from './conic/program.js';
export { toRealProgram } from './conic/real-map.js';

// Power networks
export * from './power/index.js';

// Files
export { writeCbf } from './formats/cbf.js';
export { readDat } from './formats/dat/read.js';
export { readScenario, scenarioProblem, writeScenarioSolution, type Scenario } from './formats/goc/index.js';
export { matpowerNetwork, matpowerProblem, readMatpower, writeMatpower } from './formats/matpower/index.js';
export type { MatpowerCase, MatpowerOptions } from './formats/matpower/index.js';
export { readNl, type NlNameFiles } from './formats/nl/read.js';
export { readPoema } from './formats/poema.js';
export { readPop } from './formats/pop/read.js';
export { readSdpa } from './formats/sdpa-reader.js';
export { writeSdpa } from './formats/sdpa-writer.js';
export { decodeText } from './formats/decode-text.js';
