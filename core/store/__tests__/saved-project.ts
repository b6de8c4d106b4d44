import { join } from 'node:path';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { Project } from '../project.ts';
import { addRun, sampleResult, STUDY } from './samples.ts';

/** A saved project with one run, in a folder of its own. */
export async function savedProject(study = STUDY, points = 8) {
  const folder = scratchFolder();
  const [drafts, path] = [join(scratchFolder(), 'drafts'), join(folder, 'project.debye')];
  using project = new Project(drafts);
  await addRun(project, sampleResult(1, points), study);
  project.save(path);
  return { folder, drafts, path };
}
