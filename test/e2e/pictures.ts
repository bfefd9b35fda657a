// `npm run pictures` draws the manual's screenshots and the application's icon.
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'vitest';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

test('icon', async () => {
  const address = await bench.page.evaluate(
    async (svg) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
      await image.decode();
      const canvas = Object.assign(document.createElement('canvas'), { width: 512, height: 512 });
      canvas.getContext('2d').drawImage(image, 0, 0, 512, 512);
      return canvas.toDataURL();
    },
    readFileSync('resources/icon.svg', 'utf8'),
  );
  writeFileSync('resources/icon.png', Buffer.from(address.split(',')[1], 'base64'));
});
