import { mkdirSync, mkdtempDisposableSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openInstallation } from '../../core/host/installation.ts';
import { layoutFaults, seriousFaults } from '../e2e/faults.ts';
import { shareBrowser, startWorkbench } from '../e2e/workbench.ts';
import { ROOT } from '../support/study.ts';

const PICTURES = `${ROOT}test-output/panels`;
const LOOKS = [
  { colorScheme: 'light', width: 1280, height: 720 },
  { colorScheme: 'dark', width: 1280, height: 720 },
  { colorScheme: 'dark', width: 1920, height: 1080 },
  { colorScheme: 'light', width: 1920, height: 1080 },
];

async function settle(page) {
  await page.getByRole('tabpanel').locator('p, img, canvas, dl').first().waitFor();
  await page.waitForTimeout(200);
  await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

/** Pictures each tab of the open study in each look, and returns what is wrong with them. */
async function lookAtTabs({ page, errors }, name) {
  const faults = new Set();
  mkdirSync(PICTURES, { recursive: true });
  for (const title of await page.getByRole('tab').allInnerTexts()) {
    await page.getByRole('tab', { name: title, exact: true }).click();
    for (const { colorScheme, width, height } of LOOKS) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height });
      await settle(page);
      await page.screenshot({
        path: `${PICTURES}/${name}, ${title}, ${colorScheme} ${height}.png`,
      });
      const found = await layoutFaults(page);
      if (height === 720) found.push(...(await seriousFaults(page)));
      for (const fault of found) faults.add(`${title}: ${fault}`);
    }
  }
  return [...faults, ...errors];
}

/** Every template runs from the start page, and each of its tabs is seen in both themes and sizes. */
export default async function panels() {
  const closeBrowser = shareBrowser();
  let hasPassed = true;
  for (const { study } of openInstallation(`${ROOT}dist`).registry.examples()) {
    using folder = mkdtempDisposableSync(join(tmpdir(), 'debye-'));
    const workbench = await startWorkbench(folder.path);
    await workbench.template(study.name);
    await workbench.run();
    const faults = await lookAtTabs(workbench, study.name.replace(/[^\w -]/g, ''));
    await workbench.stop();
    console.log([study.name, ...faults].join('\n  '));
    hasPassed &&= faults.length === 0;
  }
  await closeBrowser();
  console.log(`The pictures are in ${PICTURES}.`);
  return hasPassed;
}
