import { expect, test } from 'vitest';
import { design } from '../../src-main/design/design.ts';
import { readSource } from '../../src-renderer/analysis/source.ts';

test('the window shows the true verdict of a design file that was edited', async () => {
  const made = await design({ response: 'lowpassfir', passbandFrequency: 0.2, stopbandFrequency: 0.4 });
  const reportOf = async (b) => (await readSource(JSON.stringify({ ...made, b }))).result.report;
  expect(await reportOf(made.b)).toMatchObject({ meetsSpec: true, warnings: [] });
  expect(await reportOf(made.b.with(0, 0.1))).toMatchObject({
    meetsSpec: false,
    warnings: [{ code: 'report-outdated' }],
  });
});
