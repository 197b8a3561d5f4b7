export class UsageError extends Error {}

/** Data or a program that a suite needs is not there. The suite is skipped, and the others still run. */
export class Unavailable extends Error {}

export function reportSkip(error) {
  if (!(error instanceof Unavailable)) throw error;
  console.log(`\nSKIPPED: ${error.message}`);
}

/** The rows that `read` gives, or none, with a notice, where its data is missing. */
export function rowsIfAvailable(read) {
  try {
    return read();
  } catch (error) {
    reportSkip(error);
    return [];
  }
}
