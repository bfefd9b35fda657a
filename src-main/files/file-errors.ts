import { dirname } from 'node:path';
import { inputError, systemError, type TapwrightError } from '../../src-shared/errors.ts';

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** Turns a system error in reading `path` into one that says how to fix it. Other errors are returned unchanged. */
export function readError(path: string, error: unknown): unknown {
  if (!isSystemError(error)) return error;
  switch (error.code) {
    case 'ENOENT':
    case 'ENOTDIR':
    case 'ENAMETOOLONG':
    case 'ELOOP':
      return inputError('file-not-found', `There is no file ${path}. Check the name and the folder.`);
    case 'EISDIR':
      return inputError('not-a-file', `${path} is a folder. Name a file in it.`);
    case 'EACCES':
    case 'EPERM':
      return inputError('no-permission', `You have no permission to read ${path}. Check its access rights.`);
    default:
      return systemError('read-failed', `${path} could not be read (${error.message}). Check the drive.`);
  }
}

/** The same for writing `path`. */
export function writeError(path: string, error: unknown): unknown {
  if (!isSystemError(error)) return error;
  const failed = `${path} was not written`;
  switch (error.code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return inputError(
        'folder-not-found',
        `${failed}: the folder ${dirname(path)} does not exist. Create it, or choose another.`,
      );
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
    case 'EBUSY':
      return inputError(
        'no-permission',
        `${failed}: you have no permission to write there, or another program holds the file. Choose another place.`,
      );
    case 'ENAMETOOLONG':
    case 'ELOOP':
      return inputError('bad-file-name', `${failed}: the system does not accept this name. Choose another.`);
    case 'ENOSPC':
    case 'EDQUOT':
      return systemError(
        'disk-full',
        `${failed}: the disk is full. Free some space, or choose another drive.`,
      );
    case 'EFBIG':
      return systemError(
        'file-too-large',
        `${failed}: it is larger than this drive or account allows. Choose another drive.`,
      );
    default:
      return systemError('write-failed', `${failed} (${error.message}). Check the drive.`);
  }
}

/** `problem` is a clause without its period. */
export function damagedError(
  path: string,
  byte: number,
  problem: string,
  code = 'damaged-file',
): TapwrightError {
  const message = `${path}, byte ${byte}: ${problem}. The file is damaged or incomplete: copy or export it again.`;
  return inputError(code, message, { place: { byte } });
}
