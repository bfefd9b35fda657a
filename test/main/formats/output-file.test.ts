import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { OutputFile, writeOutputFile } from '../../../src-main/files/output-file.ts';
import { useScratchFolder } from '../../support/scratch.ts';

const at = useScratchFolder();
const text = (name) => fs.readFileSync(at(name), 'utf8');

test('an existing file is replaced only with force', () => {
  writeOutputFile(at('a'), 'one');
  expect(() => writeOutputFile(at('a'), 'two')).toThrow(/exists already/);
  expect(text('a')).toBe('one');
  writeOutputFile(at('a'), 'two', { force: true });
  expect(text('a')).toBe('two');
  expect(fs.readdirSync(at())).toEqual(['a']);
});

test.each(['symlinkSync', 'linkSync'])('an input is not replaced through %s', (link) => {
  fs.writeFileSync(at('in'), 'input');
  fs[link](at('in'), at('alias'));
  expect(() => writeOutputFile(at('alias'), 'x', { force: true, inputs: [at('in')] })).toThrow(
    /never replaced/,
  );
  expect(text('in')).toBe('input');
});

test('a discarded file leaves the earlier output', () => {
  fs.writeFileSync(at('a'), 'earlier');
  const file = new OutputFile(at('a'), { force: true });
  file.write('half');
  expect(text('a')).toBe('earlier');
  file.discard();
  expect(fs.readdirSync(at())).toEqual(['a']);
});

test('a file that appears during the work is not replaced', () => {
  const file = new OutputFile(at('a'));
  fs.writeFileSync(at('a'), 'theirs');
  expect(() => file.commit()).toThrow(/exists already/);
  file.discard();
  expect(text('a')).toBe('theirs');
});

test('a missing folder, and a folder as the output, are named', () => {
  expect(() => writeOutputFile(at('no/a'), '')).toThrow(/folder .*no does not exist/);
  expect(() => writeOutputFile(at(), '', { force: true })).toThrow(/is a folder/);
});

test('the temporary file of a dead process is removed, and that of a live one is not', () => {
  const [dead, live] = [spawnSync(process.execPath, ['-v']).pid, process.pid].map(
    (id) => `.a.tapwright-${id}-x.part`,
  );
  for (const name of [dead, live]) fs.writeFileSync(at(name), '');
  writeOutputFile(at('a'), '');
  expect(fs.readdirSync(at()).sort()).toEqual([live, 'a']);
});

test.runIf(process.platform === 'linux')(
  'the earlier output returns if the new one cannot take its name',
  () => {
    fs.writeFileSync(at('a'), 'earlier');
    const file = new OutputFile(at('a'), { force: true });
    fs.rmSync(at(fs.readdirSync(at()).find((name) => name !== 'a')));
    expect(() => file.commit()).toThrow();
    expect(text('a')).toBe('earlier');
    expect(fs.readdirSync(at())).toEqual(['a']);
  },
);
