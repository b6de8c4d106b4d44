import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { Registry } from '../registry.ts';

/** A folder with a manifest and no code at all. */
function pluginFolder(id, solverId, module = 'solver.js') {
  const folder = scratchFolder();
  const manifest = {
    id,
    title: id,
    version: '1.0.0',
    api: '^1.0.0',
    solvers: [{ id: solverId, title: 'A', module }],
    examples: ['a.json', 'b.json'].map((study) => ({ study, description: study })),
  };
  writeFileSync(join(folder, 'debye-plugin.json'), JSON.stringify(manifest));
  return folder;
}

it('finds solvers from the manifest alone, and suggests the nearest id', () => {
  const registry = new Registry();
  registry.add(pluginFolder('heat', 'heat.solve'));

  expect(registry.solver('heat.solve').plugin.manifest.id).toBe('heat');
  expect(() => registry.solver('heat.slove')).toThrow(/solver: .*Did you mean "heat.solve"/);
});

it('takes nothing of a plugin whose id clashes', () => {
  const registry = new Registry();
  registry.add(pluginFolder('heat', 'heat.solve'));

  expect(() => registry.add(pluginFolder('other', 'heat.solve'))).toThrow(/"heat.solve".*"heat"/);
  expect(() => registry.add(pluginFolder('heat', 'heat.other'))).toThrow(/id "heat"/);
  expect(registry.plugins).toHaveLength(1);
});

it('passes over an example that has been spoilt', () => {
  const [registry, folder] = [new Registry(), pluginFolder('heat', 'heat.solve')];
  writeFileSync(join(folder, 'a.json'), '{ "format": ');
  writeFileSync(join(folder, 'b.json'), '{ "format": 1, "solver": "heat.solve", "input": {} }');
  registry.add(folder);

  expect(registry.examples().map(({ description }) => description)).toEqual(['b.json']);
});

it("refuses a module outside the plugin's folder", () => {
  expect(() => new Registry().add(pluginFolder('heat', 'heat.solve', '../x.js'))).toThrow(
    /solvers\.0\.module/,
  );
});
