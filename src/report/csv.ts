import { stringify } from 'csv-stringify/sync';

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A negative number must not. */
export function recordsAsCsv(records: readonly object[], columns: readonly string[]): string {
  return stringify([...records], {
    header: true,
    columns,
    escape_formulas: true,
    // Some spreadsheets split at a semicolon or a tab, which would start a new cell inside a name.
    quoted_match: /[;\t\r]/,
    cast: { boolean: String, number: (value) => ({ value: `${value}`, escape_formulas: false }) },
  });
}
