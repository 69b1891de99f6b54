// Apart from the paths, so that browser tests can find the files without loading the source.

import { readFileSync } from 'node:fs';
import { openBytes, readBytes } from './open';
import { referencePath } from './referencePaths';

export { hasReference, referenceJson, referencePath } from './referencePaths';

export const readReference = (path) => readBytes(path, readFileSync(referencePath(path)));
export const openReference = (path) => openBytes(path, readFileSync(referencePath(path)));
