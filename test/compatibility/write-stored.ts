import fs from 'node:fs';
import { join } from 'node:path';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Settings } from '../../src-main/desktop/settings.ts';
import { FIXTURES, ROOT, tapwright } from './recording.ts';

/** The arguments of `tapwright design` that made each design file. */
export const DESIGNS = {
  fir: '../inputs/lowpass.json',
  complex: '../inputs/complex.json',
  iir: 'ellip(3,1,40,0.3)',
  ifir: "designfilt('lowpassfir',PassbandFrequency=0.05,StopbandFrequency=0.12,StopbandAttenuation=30,PassbandRipple=1,DesignMethod='ifir')",
  compensator: '../inputs/compensator.json',
  fixed: '../inputs/lowpass.json --fixed-point 8',
  equalized: 'butter(4,0.3) --equalise-delay 2',
};

/** The designs that each state file was saved with. */
export const STATES = {
  fir: ['fir'],
  iir: ['iir'],
  complex: ['complex'],
  ifir: ['ifir'],
  compensator: ['compensator'],
  series: ['fir', 'iir', 'ifir', 'equalized'],
};

/** A filtered file as the window records it, with every option that it can save. */
const FILTERED_FILE = {
  revisionId: 1,
  input: '/data/signal.csv',
  output: '/data/signal-filtered.wav',
  frames: 48,
  clippedSamples: 2,
  options: {
    sampleRate: 1000,
    columns: [2, 3],
    separator: 'comma',
    decimal: 'point',
    textEncoding: 'utf-8',
    dataLine: 2,
    headerLine: 1,
    timeColumn: 1,
    timeUnit: 's',
    dateOrder: 'dmy',
    zeroPhase: true,
    compensateDelay: false,
    steadyState: false,
    missing: 'interpolate',
    resample: 1000,
    allowUnstable: false,
    cascade: true,
    encoding: 'pcm24',
    normalize: -1,
    dither: true,
    then: ['iir', 'equalized'],
  },
};

/** Writes fixtures/stored. It runs only in the release: see recording.ts. */
export async function writeStoredFiles() {
  const folder = join(FIXTURES, 'stored');
  async function run(line) {
    const { exitCode, stderr } = await tapwright(line, folder);
    if (exitCode !== 0) throw new Error(`${line}: ${stderr}`);
  }
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  for (const [name, source] of Object.entries(DESIGNS)) {
    await run(`design ${source} -o ${name}.json`);
    await run(`project add Stored ${name} ${name}.json --database projects.db`);
  }
  for (const [name, designs] of Object.entries(STATES)) {
    const [first, ...others] = designs.map((design) => `${design}.json`);
    const flags =
      others.map((other) => ` --then ${other}`).join('') + (name === 'compensator' ? ' --cascade' : '');
    await run(`filter ${first} ../inputs/signal.csv -o out.csv --state-out ${name}.state.json${flags}`);
    fs.rmSync(join(folder, 'out.csv'));
  }
  const store = new Worker(join(ROOT, 'dist', 'store.worker.cjs'), {
    workerData: join(folder, 'projects.db'),
    execArgv: [],
  });
  store.postMessage({ ticket: 1, name: 'recordFile', input: FILTERED_FILE });
  store.postMessage('close');
  await once(store, 'exit');
  await run('project export Stored -o stored.tapwright --database projects.db');
  new Settings(join(folder, 'settings.json')).update({
    bounds: { x: 10, y: 20, width: 1200, height: 800 },
    maximized: true,
    theme: 'dark',
    folders: { signal: '/data' },
    recentFiles: ['/data/signal.csv', '/data/fir.json'],
    openSignals: ['/data/signal.csv'],
  });
}
