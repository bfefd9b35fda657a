/** Every language with all its function tables. docs/script-functions.md is generated from them. */
import { BASIC_MATLAB, BASIC_R, R_PACKAGES } from './basic-languages.ts';
import { entry } from './functions/call.ts';
import { DFILT, FDESIGN, SYSTEM_OBJECTS } from './functions/fdesign.ts';
import { FILTER_METHODS, FILTER_PROPERTIES } from './functions/filter-objects.ts';
import { MATLAB_SIGNAL } from './functions/matlab-signal.ts';
import { MNE } from './functions/mne.ts';
import { OCTAVE_SIGNAL } from './functions/octave-signal.ts';
import { NUMPY, PYTHON_BUILTINS, PYTHON_METHODS } from './functions/python-base.ts';
import { DATA_METHODS, GNU_RADIO, NDIMAGE, rollingMean } from './functions/python-libraries.ts';
import { R_SIGNAL } from './functions/r-signal.ts';
import { SCIPY_SIGNAL } from './functions/scipy.ts';
import type { Language, LanguageName } from './language.ts';
import { parsePython } from './syntax/python.ts';

const MATLAB: Language = {
  ...BASIC_MATLAB,
  libraries: [
    { title: 'MATLAB', module: /^$/, functions: MATLAB_SIGNAL },
    ...BASIC_MATLAB.libraries,
    { title: 'fdesign', module: /^fdesign\.$/, functions: FDESIGN },
    { title: 'dfilt', module: /^dfilt\.$/, functions: DFILT },
    { title: 'Filter objects', module: /^\.?$/, functions: FILTER_METHODS },
    { title: 'Filter objects', module: /^\.$/, functions: FILTER_PROPERTIES },
    { title: 'dsp', module: /^dsp\.$/, functions: SYSTEM_OBJECTS },
  ],
};

const MEAN = entry('x', (call) => rollingMean(call) ?? PYTHON_METHODS.mean.run(call), 'summary');

// A part of a script has no imports, so the usual aliases and bare names count too.
const PYTHON: Language = {
  name: 'python',
  syntax: 'python',
  parse: parsePython,
  libraries: [
    { title: 'Built-in', module: /^$/, functions: PYTHON_BUILTINS },
    {
      title: 'scipy.signal',
      module: /^(?:(?:(?:scipy|sp|sc)\.)?signal\.(?:\w+\.)?|sig\.|sg\.)?$/,
      functions: SCIPY_SIGNAL,
    },
    { title: 'NumPy and math', module: /^(?:(?:np|numpy|math|scipy|pylab)\.)?$/, functions: NUMPY },
    { title: 'scipy.ndimage', module: /^(?:(?:scipy\.)?ndimage\.(?:filters\.)?)?$/, functions: NDIMAGE },
    { title: 'mne.filter', module: /^(?:mne\.filter\.)$/, functions: MNE },
    {
      title: 'GNU Radio firdes',
      module: /^(?:gnuradio\.)?(?:\w+\.)?(?:firdes|window)\.$/,
      functions: GNU_RADIO,
    },
    { title: 'Methods', module: /^\.$/, functions: { ...PYTHON_METHODS, ...DATA_METHODS, mean: MEAN } },
  ],
};

export const LANGUAGES: Record<LanguageName, Language> = {
  matlab: MATLAB,
  octave: {
    ...MATLAB,
    name: 'octave',
    libraries: [
      { title: 'Octave, where it differs', module: /^$/, functions: OCTAVE_SIGNAL },
      ...MATLAB.libraries,
    ],
  },
  python: PYTHON,
  r: {
    ...BASIC_R,
    libraries: [{ title: 'R', module: R_PACKAGES, functions: R_SIGNAL }, ...BASIC_R.libraries],
  },
};
