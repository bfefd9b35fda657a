import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { inputError, type TapwrightError } from '../../src-shared/errors.ts';
import { errorCode, writeError } from './file-errors.ts';
import { renameWithRetry } from './rename.ts';

export interface OutputOptions {
  /** Replaces an existing file. */
  force?: boolean;
  /** Files that the work reads. They are never replaced, under any name. */
  inputs?: string[];
}

/** The same text for every name of one file, and undefined when there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = fs.statSync(path, { bigint: true });
    // Some network drives have no inode numbers.
    return ino === 0n ? fs.realpathSync(path) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Whether two names lead to one file, through symbolic and hard links too. */
export function isSameFile(first: string, second: string): boolean {
  const identity = identityOf(first);
  return identity === undefined ? resolve(first) === resolve(second) : identity === identityOf(second);
}

function existsError(path: string): TapwrightError {
  return inputError('output-exists', `${path} exists already. Choose another name, or replace it.`, {
    fixes: [{ label: 'Replace it', options: { force: true } }],
  });
}

/** Throws what writing to `path` would throw, so that long work can be refused before it starts. */
export function checkOutput(path: string, { force = false, inputs = [] }: OutputOptions = {}): void {
  if (path === '') throw inputError('bad-file-name', 'The name of the output is empty. Give a file name.');
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      const kind = existing.isDirectory() ? 'a folder' : 'a device or a pipe';
      throw inputError('not-a-file', `${path} is ${kind}. Give the name of a file to write.`);
    }
    if (existing && inputs.some((input) => isSameFile(path, input)))
      throw inputError(
        'output-is-input',
        `${path} is also an input, and an input is never replaced. Choose another name for the output.`,
      );
    if (existing && !force) throw existsError(path);
    fs.accessSync(existing ? path : dirname(path), fs.constants.W_OK);
  } catch (error) {
    throw writeError(path, error);
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

/** A killed process cannot remove its temporary file, so the next one to write that output does. */
function removeAbandoned(folder: string, prefix: string): void {
  try {
    for (const name of fs.readdirSync(folder)) {
      const owner = name.startsWith(prefix) && /^(\d+)-\w+\.part$/.exec(name.slice(prefix.length));
      if (owner && !isRunning(Number(owner[1]))) fs.rmSync(join(folder, name));
    }
  } catch {
    // A failed cleanup must not stop the write.
  }
}

/** Writes to an open file. It keeps its own position, so that several threads can write to one file. */
export class FileWriter {
  readonly path: string;
  readonly descriptor: number;
  position = 0;

  constructor(path: string, descriptor: number) {
    this.path = path;
    this.descriptor = descriptor;
  }

  write(data: string | Uint8Array): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    try {
      for (let done = 0; done < bytes.length;)
        done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, this.position + done);
    } catch (error) {
      throw writeError(this.path, error);
    }
    this.position += bytes.length;
  }
}

function openTemporary(path: string): { target: string; temporary: string; descriptor: number } {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A symbolic link stays one: the file it leads to is replaced.
    const target = existing ? fs.realpathSync(path) : path;
    const prefix = `.${[...basename(target)].slice(0, 50).join('')}.tapwright-`;
    const unique = Math.random().toString(36).slice(2);
    removeAbandoned(dirname(target), prefix);
    const temporary = join(dirname(target), `${prefix}${process.pid}-${unique}.part`);
    return {
      target,
      temporary,
      descriptor: fs.openSync(temporary, 'wx', existing ? existing.mode & 0o777 : 0o666),
    };
  } catch (error) {
    throw writeError(path, error);
  }
}

/** A file that appears under its name only when it is complete. Call `discard` in a `finally`. */
export class OutputFile extends FileWriter {
  private readonly target: string;
  private readonly temporary: string;
  private readonly force: boolean;
  private isOpen = true;

  constructor(path: string, options: OutputOptions = {}) {
    checkOutput(path, options);
    const { target, temporary, descriptor } = openTemporary(path);
    super(path, descriptor);
    this.target = target;
    this.temporary = temporary;
    this.force = options.force ?? false;
  }

  /** Gives the file its name. `durable` first waits for the disk, so that the file survives a power failure. */
  commit(durable = false): void {
    try {
      if (durable) fs.fsyncSync(this.descriptor);
      this.close();
      if (!this.force && fs.existsSync(this.target)) throw existsError(this.path);
      if (!durable && process.platform === 'linux' && fs.existsSync(this.target)) this.replaceInTwoSteps();
      else renameWithRetry(this.temporary, this.target);
    } catch (error) {
      throw writeError(this.path, error);
    }
  }

  /** Removes what was written. After `commit` it does nothing. */
  discard(): void {
    try {
      this.close();
    } catch {
      // The error that led here is the one to report.
    }
    try {
      fs.rmSync(this.temporary, { force: true });
    } catch {
      // Another program holds it. A later run removes it as abandoned.
    }
  }

  /** A rename onto an existing file makes ext4 start writing the new one to disk, which takes as long as filtering it. */
  private replaceInTwoSteps(): void {
    const earlier = this.temporary.replace(/\.part$/, '.old');
    fs.renameSync(this.target, earlier);
    try {
      fs.renameSync(this.temporary, this.target);
    } catch (error) {
      fs.renameSync(earlier, this.target);
      throw error;
    }
    fs.rmSync(earlier);
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    fs.closeSync(this.descriptor);
  }
}

/** Writes whole files. None gets its name until all are written, so a failure to write leaves all as they were. */
export function writeOutputFiles(
  contents: [string, string | Uint8Array][],
  options: OutputOptions = {},
): void {
  const files: OutputFile[] = [];
  try {
    for (const [path, data] of contents) {
      const file = new OutputFile(path, options);
      files.push(file);
      file.write(data);
    }
    for (const file of files) file.commit(true);
  } finally {
    for (const file of files) file.discard();
  }
}

/** Writes a whole file, or leaves everything as it was. */
export function writeOutputFile(path: string, data: string | Uint8Array, options: OutputOptions = {}): void {
  writeOutputFiles([[path, data]], options);
}
