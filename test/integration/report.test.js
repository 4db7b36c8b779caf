import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { exactRecom, sampleEnsemble, stripes } from '../../src/index.js';
import { ensembleReport, reportScores } from '../../src/report/index.js';
import { reportMap } from '../support/report-map.js';
import { scratch } from '../support/scratch.js';
import { chromiumLack } from './support/chromium.js';
import { withPage } from './support/devtools.js';
import { skipIfLacking } from './support/needs.js';
import { runFolder } from './support/run-folder.js';

/** The width of A4 inside the report's margins, in pixels. */
const PRINTED = 672;

test('a report loads with no error and no request, and fits a phone and a printed page', async (context) => {
  skipIfLacking(context, chromiumLack());
  const initial = stripes(reportMap(), 4, { population: 'POP' });
  const groups = Object.fromEntries(
    [...'ABCDEFGH'].map((name) => [`A_GROUP_WITH_A_LONG_NAME_${name}`, ['G', 'POP']]),
  );
  const scores = reportScores(initial, { votes: ['D', 'R'], groups, regions: 'COUNTY' });
  const settings = {
    initial,
    proposal: exactRecom({ epsilon: 0.2 }),
    steps: 50,
    every: 1,
    scores,
    plans: true,
  };
  const title = '<img src="missing.png"><script>console.error(1)</script>';
  const { html } = ensembleReport({
    plans: { [title]: initial },
    ensemble: sampleEnsemble(settings),
    settings,
    title,
  });
  const path = scratch();
  writeFileSync(path('report.html'), html);
  const url = pathToFileURL(path('report.html')).href;

  await withPage(url, runFolder(), async (send, events) => {
    const read = async (expression) => (await send('Runtime.evaluate', { expression })).result.value;
    expect(await read('document.querySelector("h1").textContent')).toBe(title);
    expect(await read('document.querySelectorAll("svg").length')).toBeGreaterThan(20);
    for (const [media, width] of [
      ['screen', 390],
      ['print', PRINTED],
    ]) {
      await send('Emulation.setEmulatedMedia', { media });
      await send('Emulation.setDeviceMetricsOverride', {
        width,
        height: 800,
        deviceScaleFactor: 1,
        mobile: false,
      });
      expect(await read('document.documentElement.scrollWidth'), media).toBeLessThanOrEqual(width);
    }
    const named = (pattern) =>
      events.filter(({ method }) => pattern.test(method)).map(({ params }) => params);
    expect(named(/entryAdded|consoleAPICalled|exceptionThrown/)).toEqual([]);
    const requests = named(/requestWillBeSent$/).map(({ request }) => request.url);
    expect(requests.filter((address) => !address.startsWith('data:'))).toEqual([url]);
  });
});
