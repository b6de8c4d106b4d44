// What a program can find wrong with a page.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Of accessibility, such as a weak contrast or a control without a name. */
export async function seriousFaults(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(' | ')}`);
}

/** What runs over its pane's side, stands empty, or shows a value that was never meant to be seen. */
export function layoutFaults(page) {
  return page.evaluate(() => {
    const shown = (selector) =>
      [...document.querySelectorAll(selector)].filter((own) => own.checkVisibility());
    const quote = (own) => (own.value ?? own.textContent).trim().slice(0, 60);
    const runsOver = (own) => own.scrollWidth > own.clientWidth + 1;
    return [
      ...shown('body, .scrolls, .toolbar, .tabs')
        .filter(runsOver)
        .map((own) => `too wide: ${quote(own)}`),
      ...shown('input[type=text]:not([title])')
        .filter(runsOver)
        .map((own) => `cut off: ${quote(own)}`),
      ...shown('main .empty, .problem').map((own) => `says: ${quote(own)}`),
      ...shown('[role=tabpanel]')
        .filter((own) => own.innerText.trim() === '')
        .map(() => 'blank'),
      ...(document.body.innerText.match(/.*\b(NaN|undefined|Infinity|object Object)\b.*/g) ?? []),
    ];
  });
}
