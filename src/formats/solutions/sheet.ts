// A table as spreadsheets save it: any common separator, titles above the header, either decimal mark.
import { CsvError, parse } from 'csv-parse/browser/esm/sync';
import type { Printed } from '../../problem/given.js';
import { ParseError } from '../../runtime/errors.js';
import { quoted, type Source } from '../../runtime/source.js';

export interface SheetRow {
  readonly cells: readonly string[];
  readonly line: number;
}

const SEPARATORS = [',', ';', '\t', '|', ' '];
const DECIMAL = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
/** Digits in threes, as in 1,234.5 once its marks are those of English. */
const GROUPED = /^[-+]?[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?$/;

/** The rows that hold something, under each separator in turn. */
export function* splittings({ text, file }: Source): Generator<{ rows: SheetRow[]; separator: string }> {
  let failure: ParseError | undefined;
  for (const separator of SEPARATORS) {
    const rows: SheetRow[] = [];
    const keep = (record: string[], { lines }: { lines: number }): null => {
      const cells = record.map((cell) =>
        cell
          .normalize('NFKC')
          .replace(/\p{Cf}/gu, '')
          .trim(),
      );
      const filled = cells.filter((cell) => cell !== '');
      const isRemark = /^(?:#|sep=|```)/i.test(filled[0] ?? '#');
      if (!isRemark) rows.push({ cells: separator === ' ' ? filled : cells, line: lines });
      return null;
    };
    try {
      const ltrim = separator !== ' ' && separator !== '\t';
      parse(text, { delimiter: separator, relax_column_count: true, relax_quotes: true, ltrim, on_record: keep });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      failure ??= new ParseError(file, Number(error.lines), 'a quotation mark is not closed');
      continue;
    }
    yield { rows, separator };
  }
  if (failure !== undefined) throw failure;
}

/** Reads the numbers of one table, whose cells together tell its decimal mark. */
export class SheetNumbers {
  private readonly hasDecimalComma: boolean;

  constructor(
    private readonly file: string,
    cells: readonly string[],
    separator: string,
  ) {
    const showsComma = cells.some((cell) => /,\d+(?:e[-+]?\d+)?$/i.test(cell) && !GROUPED.test(plain(cell)));
    const showsPoint = cells.some((cell) => /\.\d+(?:e[-+]?\d+)?$/i.test(cell) && !GROUPED.test(swapped(plain(cell))));
    const hasComma = cells.some((cell) => cell.includes(','));
    this.hasDecimalComma = showsComma !== showsPoint ? showsComma : !showsComma && hasComma && separator !== ',';
  }

  read(cell: string, line: number, what: string): Printed {
    const english = this.hasDecimalComma ? swapped(plain(cell)) : plain(cell);
    const text = GROUPED.test(english) ? english.replace(/[, '’]/g, '') : english;
    if (DECIMAL.test(text) && Number.isFinite(Number(text))) return { value: Number(text), text };
    const mark = DECIMAL.test(swapped(english)) ? ': the table mixes decimal points and commas' : '';
    const reason = cell === '' ? `${what} is empty` : `${what} is ${quoted(cell)}, which is not a number${mark}`;
    throw new ParseError(this.file, line, reason);
  }
}

/** Without the marks that keep a cell as text, and with an ordinary minus sign. */
const plain = (cell: string): string =>
  cell
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/[−–]/g, '-')
    .replace(/^\((.*)\)$/, '-$1');

const swapped = (text: string): string => text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
