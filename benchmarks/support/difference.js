/**
 * The path of the first value of `expected` that `actual` does not have to the last digit, or undefined. Times do not
 * count, nor do fields that only `actual` has.
 */
export function firstDifference(expected, actual, path = 'result') {
  if ([expected, actual].some((value) => value === null || typeof value !== 'object'))
    return expected === actual ? undefined : path;
  if (Array.isArray(expected) && expected.length !== actual.length) return `${path}.length`;
  for (const key of Object.keys(expected).filter((name) => name !== 'seconds')) {
    const difference = firstDifference(expected[key], actual[key], `${path}.${key}`);
    if (difference !== undefined) return difference;
  }
  return undefined;
}
