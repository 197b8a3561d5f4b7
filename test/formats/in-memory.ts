import { posix } from 'node:path';
import { readInput } from '../../src/formats/read.js';

/** A folder of texts and bytes, as a reader sees it. */
export const folderOf = (files) => ({
  bytes: async (path) => (typeof files[path] === 'string' ? new TextEncoder().encode(files[path]) : files[path]),
  isFolder: () => false,
  list: () => Object.keys(files),
  realPath: (path) => path,
  paths: posix,
});

/** Reads the first of the files. */
export const loadFrom = (files, options = {}) => readInput(Object.keys(files)[0], folderOf(files), options, String);
