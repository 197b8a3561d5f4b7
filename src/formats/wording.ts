// The registry's formats in words, for help texts and messages.
import type { FileFormat, Named, OutputFormat } from './format.js';
import type { ModelOptions } from './options.js';
import { CASE_OUTPUT, FILE_FORMATS, FOLDER_FORMAT, OUTPUT_FORMATS } from './registry.js';

const dotted = ({ extension }: Named): string => `.${extension}`;
const labelled = (format: Named): string => (format.tool ? `${format.tool} ${dotted(format)}` : dotted(format));
const either = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words[0];

const outputs = (held: OutputFormat['holds']): Named[] => OUTPUT_FORMATS.filter(({ holds }) => holds === held);

/** Such as `.pop` and `POEMA .json`. */
export const inputLabels = (held: FileFormat['holds']): string[] =>
  FILE_FORMATS.filter(({ holds }) => holds === held).map(labelled);

export const INPUT_EXTENSIONS = either([...FILE_FORMATS.map(dotted), `a ${FOLDER_FORMAT.noun}`]);

export const RELAXATION_EXTENSIONS = either(outputs('relaxation').map(dotted));

export const PROBLEM_INPUTS =
  `a power network (${either(inputLabels('case'))}), a ${either(inputLabels('problem'))} problem, ` +
  `or a ${FOLDER_FORMAT.noun}`;

export const SDP_INPUTS = `a ready SDP in SDPA format (${either(inputLabels('sdp'))})`;

export const OUTPUTS =
  `${either(outputs('problem').map(labelled))} for the problem; ` +
  `${either(outputs('relaxation').map(labelled))} for its relaxation; MATPOWER .${CASE_OUTPUT} for a network`;

export const inputsTaking = (option: keyof ModelOptions): string =>
  `a case file (${either(FILE_FORMATS.filter(({ options }) => options?.includes(option)).map(dotted))})`;
