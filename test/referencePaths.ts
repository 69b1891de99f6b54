// Real files and their right answers. They may not be shipped, so tests that need them skip where they are absent.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const REFERENCE = process.env.SANDGLASS_REFERENCE ?? '../shared';
export const hasReference = existsSync(join(REFERENCE, 'corpus'));

export const referencePath = (path) => join(REFERENCE, path);
export const referenceJson = (path) => (hasReference ? JSON.parse(readFileSync(referencePath(path), 'utf8')) : {});
