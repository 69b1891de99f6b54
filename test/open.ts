import { openFile, verified } from '../src/formats/intake/openFile';

/** Every input that a file gives, with its signatures verified. */
export async function openBytes(path, bytes, inFolder = false) {
  const opened = await openFile({ path, blob: new Blob([bytes]), inFolder });
  return Promise.all(opened.map((each) => verified(each)));
}

export const readBytes = async (path, bytes, inFolder = false) => (await openBytes(path, bytes, inFolder))[0];
