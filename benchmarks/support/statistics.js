/** Signed, and NaN for a value that is missing, so that every comparison with it fails. */
export const relativeError = (value, reference) => ((value ?? NaN) - reference) / Math.max(1, Math.abs(reference));

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The item with the median `key`; of two in the middle, the larger. */
export const medianBy = (items, key) => items.toSorted((a, b) => key(a) - key(b))[items.length >> 1];

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
