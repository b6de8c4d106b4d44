import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { MIB } from '../sdk/bytes.ts';
import { InputError } from '../sdk/input-error.ts';
import { DATA_FILE_LIMIT_MIB } from './api/limits.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'it does not exist. Check the path.',
  ENOTDIR: 'a part of the path is a file, not a folder. Check the path.',
  EEXIST: 'a file of that name is in the way. Choose another name.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission is denied. Check the access rights.',
  EPERM: 'permission is denied. Check the access rights.',
  EROFS: 'the disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space.',
};

/** Why a file operation failed, and what to do about it. */
export function fileErrorCause(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Reads a file that the user named, unless it is larger than `limitMib`. */
export function readUserFile(path: string, limitMib: number): Uint8Array {
  let cause: string;
  try {
    if (statSync(path).size <= limitMib * MIB) return readFileSync(path);
    cause = `it is larger than the limit of ${limitMib} MiB. Check that it is the right file.`;
  } catch (error) {
    cause = fileErrorCause(error);
  }
  throw new InputError([], `Cannot read ${path}: ${cause}`);
}

/** Reads a study's data files, which are named relative to its folder. */
export function filesBeside(folder: string): (name: string) => Uint8Array {
  return (name) => readUserFile(resolve(folder, name), DATA_FILE_LIMIT_MIB);
}
