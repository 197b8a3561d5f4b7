import { ParseError } from '../../runtime/errors.js';
import type { Source } from '../../runtime/source.js';
import { splitLine } from './fields.js';
import { FileRecord, linesOf } from './record.js';

const TITLE_LINES = 2;
/** Version 34 heads each section with the names of its fields. */
const isHeading = (line: string): boolean => line.trimStart().startsWith('@!');
const isEmpty = (line: string): boolean => /^\s*(\/|@!|$)/.test(line);
const TERMINATOR = /^\s*0[\s,]*(?:\/(.*))?$/;
/** It ends the data: all further sections are empty. */
const QUIT = /^\s*q[\s,]*(\/|$)/i;

/** Walks through the lines of a PSS/E RAW file. */
export class RawLines {
  readonly file: string;
  readonly header: FileRecord;
  readonly headerComment: string;
  readonly titles: readonly string[];
  /** The comment on the last terminator. */
  comment = '';
  private readonly lines: string[];
  private position = 0;

  constructor({ text, file }: Source) {
    this.file = file;
    this.lines = linesOf(text.trimEnd());
    while (this.position + 1 < this.lines.length && isHeading(this.lines[this.position])) this.position++;
    this.header = this.recordAt(this.position);
    this.headerComment = splitLine(this.lines[this.position++])!.comment;
    this.titles = this.lines.slice(this.position, (this.position += TITLE_LINES));
  }

  get hasQuit(): boolean {
    return QUIT.test(this.upcoming ?? '');
  }

  get hasEnded(): boolean {
    return this.upcoming === undefined || this.hasQuit;
  }

  /** The next line that holds anything. */
  get upcoming(): string | undefined {
    while (this.position < this.lines.length && isEmpty(this.lines[this.position])) this.position++;
    return this.lines[this.position];
  }

  /** The first line of each record of the next section. */
  *records(section: string): Generator<FileRecord> {
    while (!this.hasQuit && !this.passTerminator()) yield this.next(section);
  }

  next(section: string): FileRecord {
    if (!this.hasEnded) return this.recordAt(this.position++);
    const line = Math.min(this.position + 1, this.lines.length);
    throw new ParseError(this.file, line, `the file ends inside the ${section} section`);
  }

  /** The lines up to the next terminator. They are split only on demand, so that unused ones cannot fail the file. */
  block(): { lines: (() => FileRecord)[]; isClosed: boolean } {
    const lines: (() => FileRecord)[] = [];
    this.comment = '';
    while (!this.hasEnded) {
      if (this.passTerminator()) return { lines, isClosed: true };
      const at = this.position++;
      lines.push(() => this.recordAt(at));
    }
    return { lines, isClosed: this.hasQuit };
  }

  private passTerminator(): boolean {
    const found = TERMINATOR.exec(this.upcoming ?? '');
    if (found === null) return false;
    this.comment = found[1] ?? '';
    this.position++;
    return true;
  }

  private recordAt(position: number): FileRecord {
    const split = splitLine(this.lines[position]);
    if (split === undefined) throw new ParseError(this.file, position + 1, 'a quote is never closed');
    return new FileRecord(this.file, position + 1, split.fields);
  }
}
