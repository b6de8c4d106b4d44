import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Project } from '../../core/store/project.ts';
import { REFERENCE_CASES } from '../reference/devices.ts';
import { scratchFolder } from '../support/scratch.ts';
import { debye, debyeIn, savedStudy } from './command.ts';

const { input } = REFERENCE_CASES.diode;

it('stores runs in a project, shows them, and marks the earlier one stale', async () => {
  const [study, path] = [savedStudy(input), join(scratchFolder(), 'diode.debye')];

  const first = JSON.parse((await debye('run', study, '--json', '--project', path)).stdout);
  await debye('run', study, '--project', path, '--set', 'device.temperature=320');

  const { studies, runs } = JSON.parse((await debye('project', 'show', path, '--json')).stdout);
  expect(studies).toHaveLength(1);
  expect(runs.map(({ stale }) => stale)).toEqual([true, false]);
  expect(runs[0]).toMatchObject({ input, tables: first.tables, plugin: 'sensor' });
  expect(runs[0].fields).toContain('potential');
  expect((await debye('project', 'show', path)).stdout).toMatch(
    /study \(sensor\.dc\)\n +run 1 .*solved, stale\n +run 2 .*solved\n/,
  );
});

it('keeps every one of several runs that create and fill a project side by side', async () => {
  const [study, path] = [savedStudy(input), join(scratchFolder(), 'shared.debye')];

  const outcomes = await Promise.all(
    Array.from({ length: 5 }, () => debye('run', study, '--project', path)),
  );

  const { runs } = JSON.parse((await debye('project', 'show', path, '--json')).stdout);
  expect(outcomes.map(({ status }) => status)).toEqual([0, 0, 0, 0, 0]);
  expect(runs.map(({ number }) => number)).toEqual([1, 2, 3, 4, 5]);
});

it('stores the run even if its files cannot be written', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'diode.debye');
  mkdirSync(join(folder, 'scalars.csv'));

  const { status, stderr } = await debye(
    'run',
    savedStudy(input),
    '--out',
    folder,
    '--project',
    path,
  );

  using project = new Project(scratchFolder(), path);
  expect([status, project.index.runs.length]).toEqual([1, 1]);
  expect(stderr).toMatch(/Cannot write .*scalars\.csv/);
});

it.each([
  ['--report', 'diode.debye', /a project's name/],
  ['--project', '', /no file's name/],
])('refuses %s "%s" before it solves', async (option, name, message) => {
  const outcome = await debyeIn(scratchFolder())('run', savedStudy(input), option, name);

  expect(outcome).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

it('refuses a foreign file before it solves, and leaves it alone', async () => {
  const path = join(scratchFolder(), 'notes.debye');
  writeFileSync(path, 'My notes');

  for (const args of [
    ['run', savedStudy(input), '--project', path],
    ['project', 'show', path],
  ]) {
    const { status, stdout, stderr } = await debye(...args);

    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/notes\.debye is not a Debye project/);
  }
  expect(readFileSync(path, 'utf8')).toBe('My notes');
});

it('shows a project that a window has open, but does not write to it', async () => {
  const [study, path] = [savedStudy(input), join(scratchFolder(), 'diode.debye')];
  await debye('run', study, '--project', path);
  using open = new Project(scratchFolder(), path);
  // The claim outlasts a save.
  open.save(path);

  expect((await debye('project', 'show', open.path)).status).toBe(0);
  expect(await debye('run', study, '--project', path)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/open in another/),
  });
});
