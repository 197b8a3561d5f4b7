/** Sizes beyond which input is refused rather than left to exhaust time or memory. Listed in docs/limits.md. */
export const LIMITS = {
  fileBytes: 256 * 2 ** 20,
  /** What a compressed certificate may unpack to: so many bytes, and so many more for each packed one. */
  unpacking: { free: 2 ** 20, ratio: 50 },
  /** Characters of a name in a certificate. */
  nameLength: 10_000,
  /** Brackets, blocks and unary operators inside one another. */
  nesting: 200,
  degree: 200,
  /** Terms of one polynomial. */
  terms: 1_000_000,
  /** Pairs of terms that one product of polynomials may visit. */
  productPairs: 5_000_000,
  /** Terms that expanding the products and powers of one file may form, beyond one for each of its characters. */
  expandedTerms: 2_000_000,
  /** Members of all the sums and families of one file. */
  members: 1_000_000,
  /** Operations on short fractions for one file, product or power, beyond which numbers are enclosed instead. */
  exactOperations: 1_000_000,
  /** Entries of one matrix in a case file. */
  matrixEntries: 20_000_000,
  /** Rows of the matrix of one `psd` constraint. */
  psdRows: 64,
  /** Unknowns of one SOS program. */
  sosUnknowns: 50_000,
  /** Turns of all the loops of one case file. */
  loopTurns: 1_000_000,
  /** Files that one case reads with `loadcase`, directly or not. */
  loadedCases: 16,
  /** Rows of one semidefinite block. */
  blockSize: 5_000,
  /** For SCS, which decomposes every block in each of thousands of iterations: rows of a real block, and all entries. */
  scsBlockSize: 500,
  scsEntries: 2_000_000,
  /** What a relaxation and its solver may need. WebAssembly addresses 4 GiB. */
  relaxationBytes: 3.5 * 2 ** 30,
} as const;

export const mostUnpacked = (packed: number): number => LIMITS.unpacking.free + LIMITS.unpacking.ratio * packed;
