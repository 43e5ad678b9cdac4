import { readFileSync } from 'node:fs';
import { openPostcodes, PostcodeFileError, type FindAreas } from '../providers/japan-post.ts';
import { CommandError } from './command-error.ts';

function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    throw new PostcodeFileError('no such file can be read. A relative path starts at the working directory');
  }
}

/** Not a part of reading the settings, since only the API and the doctor need the file. */
export function loadPostcodes(path: string): FindAreas {
  try {
    return openPostcodes(read(path));
  } catch (error) {
    if (!(error instanceof PostcodeFileError)) throw error;
    throw new CommandError(`POSTCODE_FILE names ${path}, but ${error.message}.`);
  }
}
