import { expect, it } from 'vitest';
import { readText } from '../formats/intake/readText';
import { bundleOf } from './bundledContents';
import { loadProfile } from './profile';

it.each([10, 23, 28, 36])('gives each fact of API %i the line that it has in the bundled text', async (api) => {
  for (const { file, content } of bundleOf(await loadProfile(api))) {
    const read = readText(file.path, file.text);
    expect(read.warnings).toEqual([]);
    expect(content).toEqual(read.content);
  }
});
