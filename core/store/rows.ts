// SQLite checks types only as it writes, so the rows of a damaged file may hold anything.
import * as z from 'zod';
import type { ProjectIndex } from '../sdk/project.ts';

const text = z.string();
const json = <Value>(schema: z.ZodType<Value>) =>
  text.transform((own): unknown => JSON.parse(own)).pipe(schema);

const file = z.object({ name: text, hash: text, bytes: z.number() });
const study = z.object({
  id: text,
  name: text,
  solver: text,
  input: json(z.record(text, z.unknown())),
});
const run = z.object({
  id: text,
  studyId: text,
  number: z.number(),
  startedAt: text,
  seconds: z.number(),
  status: z.enum(['solved', 'partial', 'failed', 'cancelled']),
  message: text,
  plugin: text,
  pluginVersion: text,
  seed: z.number().nullable(),
  fingerprint: text,
  files: json(z.array(file)),
});

/** From the rows of each table. */
export const indexSchema: z.ZodType<ProjectIndex> = z.object({
  studies: z.array(study),
  runs: z.array(run),
  files: z.array(file),
});
