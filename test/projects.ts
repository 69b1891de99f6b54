import { pathsThatMatter } from '../src/formats/app/gradle/projectPaths';
import { openFile } from '../src/formats/intake/openFile';
import { opened } from './device';
import { setDevice } from './fixtures';

/** The inputs of a folder. A file is its content, or its content and the time at which it changed. */
export async function folderInputs(files) {
  const lists = pathsThatMatter(Object.keys(files)).map(({ path, isOfProject }) => {
    const [content, modified] = Array.isArray(files[path]) ? files[path] : [files[path]];
    return openFile({
      path,
      blob: new Blob([content]),
      inFolder: true,
      project: isOfProject ? { modified } : undefined,
    });
  });
  return (await Promise.all(lists)).flat().map(({ file }) => file);
}

/** A folder's evaluation, with its first app spelled out. */
export async function project(files, ...actions) {
  const result = await opened({ inputs: await folderInputs(files), actions: [setDevice({ api: 36 }), ...actions] });
  const [first] = result.assumptions;
  const app = first && result.app(first.name.value).app;
  return {
    ...result,
    first: app,
    facts: first?.project,
    names: result.assumptions.map(({ name }) => name.value),
    requested: app?.requests.map(({ name }) => name.replace('android.permission.', '')),
    assumed: result.findings
      .filter(({ code }) => code.startsWith('assumed'))
      .map(({ source }) => `${source.file}:${source.line}`),
  };
}
