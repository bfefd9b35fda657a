import { clipboard } from 'electron';
import { basename, dirname, extname, join, parse, sep } from 'node:path';
import type { BatchOutcome } from '../../../src-shared/protocol/signals.ts';
import { printFilterCommand } from '../../../src-shared/signal/command-line.ts';
import { saveDialogTypes } from '../../../src-shared/signal/formats.ts';
import type { TestSignal } from '../../../src-shared/signal/view.ts';
import { isSameFile } from '../../files/output-file.ts';
import type { JobInput, JobOutput } from '../../jobs/jobs.ts';
import type { Desktop } from '../desktop.ts';
import { withFileNamesOnly, withoutFolders } from '../file-names.ts';
import type { Handlers, RequestContext } from '../handler.ts';
import type { ViewJob } from '../signal-viewer.ts';

const SUFFIX = '-filtered';

function inputOf(source: string | TestSignal, desktop: Desktop): string | TestSignal {
  return typeof source === 'string' ? desktop.files.pathOf(source) : source;
}

function view<Name extends ViewJob>(
  name: Name,
  job: JobInput<Name>,
  { desktop, signal, progress }: RequestContext,
): Promise<JobOutput<Name>> {
  return withFileNamesOnly([job.input], desktop.viewer.run(name, job, { signal, onProgress: progress }));
}

export const signalHandlers: Handlers<'signals'> = {
  'signals/describe': ({ source, ...job }, context) =>
    view('signal/describe', { ...job, input: inputOf(source, context.desktop) }, context),
  'signals/view': ({ source, ...job }, context) =>
    view('signal/view', { ...job, input: inputOf(source, context.desktop) }, context),
  'signals/waveforms': ({ source, ...job }, context) =>
    view('signal/waveforms', { ...job, input: inputOf(source, context.desktop) }, context),
  'signals/excerpt': ({ source, ...job }, context) =>
    view('signal/excerpt', { ...job, input: inputOf(source, context.desktop) }, context),
  'signals/overflows': ({ source, ...job }, context) =>
    view('signal/overflows', { ...job, input: inputOf(source, context.desktop) }, context),

  // In a worker of its own, so that the plots do not wait for it.
  'signals/suggest'({ source, options }, { desktop, run }) {
    const input = inputOf(source, desktop);
    return withFileNamesOnly([input], run('signal/suggest', { input, options }));
  },

  'signals/copyCommand'({ filter, files, options, format, continuous }, { desktop }) {
    const inputs = files.map((file) => desktop.files.pathOf(file));
    const { dir, name, ext } = parse(inputs[0]);
    const destination =
      inputs.length > 1
        ? { output: join(dir, 'filtered'), options: { ...options, format, continuous } }
        : { output: join(dir, `${name}${SUFFIX}${format ? `.${format}` : ext}`), options };
    const shell = process.platform === 'win32' ? 'powershell' : 'posix';
    clipboard.writeText(printFilterCommand({ filter, inputs, ...destination }, shell));
  },

  async 'signals/save'({ source, filters, options, format }, { desktop, run, progress }) {
    const input = inputOf(source, desktop);
    const name = typeof input === 'string' ? basename(input) : `${input.kind}.wav`;
    const extension = format ?? (extname(name).slice(1) || 'csv');
    const output = await desktop.chooseOutput(
      `${basename(name, extname(name))}${SUFFIX}.${extension}`,
      saveDialogTypes(extension),
    );
    if (output === null) return null;
    progress({ message: 'Filtering', fraction: 0 });
    const job = { filters, input, output, options: { allowUnstable: false, ...options, force: true } };
    const report = await withFileNamesOnly([input, output], run('signal/filter', job));
    return { file: desktop.files.grant(output), report };
  },

  async 'signals/saveAll'({ files, replaceIn, options, ...job }, { desktop, run, progress }) {
    const inputs = files.map((file) => desktop.files.pathOf(file));
    const folder = replaceIn
      ? desktop.files.pathOf(replaceIn)
      : await desktop.dialogs.folder('Save the filtered files in');
    if (folder === null) return null;
    progress({ message: 'Filtering', fraction: 0 });
    const force = replaceIn !== undefined;
    // An input is never replaced, so it can stay open.
    await desktop.viewer.release((path) => !inputs.includes(path) && isSameFile(dirname(path), folder));
    const entries = await run('signal/batch', {
      ...job,
      inputs,
      folder,
      suffix: SUFFIX,
      options: { allowUnstable: false, ...options, force },
    });
    const outcomes = entries.map((entry): BatchOutcome => {
      const input = desktop.files.grant(entry.input);
      if ('report' in entry) {
        const { output } = entry.report;
        return {
          input,
          file: desktop.files.grant(output),
          report: withoutFolders(entry.report, [entry.input, output]),
        };
      }
      const message = [dirname(entry.input), folder].reduce(
        (text, path) => text.replaceAll(path + sep, ''),
        entry.error.message,
      );
      return { input, error: { ...entry.error, message } };
    });
    return { folder: desktop.files.grant(folder), outcomes };
  },
};
