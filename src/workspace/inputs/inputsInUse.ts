import type { Manifest } from '../../formats/app/manifest/manifest';
import { levelOfCodename } from '../../formats/device/image/codenames';
import type { InputFile } from '../../formats/intake/inputFile';
import { ofOneDevice } from './devices';
import { withPartitionRules } from './partitionRules';

/** The inputs as they bear on each other: those of one device, and each manifest with what other files say of it. */
export function inputsInUse(inputs: InputFile[]): InputFile[] {
  return withPartitionRules(withPreviewTargets(withApktoolFacts(ofOneDevice(inputs))));
}

function withManifest(file: InputFile, change: (manifest: Manifest) => Partial<Manifest>): InputFile {
  if (file.status !== 'read' || file.content.kind !== 'manifest') return file;
  const { manifest } = file.content;
  return { ...file, content: { ...file.content, manifest: { ...manifest, ...change(manifest) } } };
}

const folderOf = (path: string): string => path.replace(/[^/\\]*$/, '');

// Apktool keeps the compiled manifest and its own builds beside the decoded one. The rest is the app's data.
const INSIDE_APKTOOL = /^(original|build|dist|res|assets|unknown)[/\\]/;

function withApktoolFacts(inputs: InputFile[]): InputFile[] {
  const notes = inputs.flatMap((file) =>
    file.status === 'read' && file.content.kind === 'apktool'
      ? { folder: folderOf(file.path), ...file.content.facts }
      : [],
  );
  if (notes.length === 0) return inputs;
  return inputs.flatMap((file) => {
    const isInside = notes.some(
      ({ folder }) => file.path.startsWith(folder) && INSIDE_APKTOOL.test(file.path.slice(folder.length)),
    );
    if (isInside || (file.status === 'read' && file.content.kind === 'apktool')) return [];
    const beside = notes.find(({ folder }) => file.path === `${folder}AndroidManifest.xml`);
    if (!beside) return file;
    return withManifest(file, ({ usesSdk, versionCode, packageName }) => ({
      usesSdk: beside.usesSdk ?? usesSdk,
      versionCode: versionCode ?? beside.versionCode,
      packageName: beside.packageName ?? packageName,
    }));
  });
}

/** On a preview build, a codename stands for a level. */
function withPreviewTargets(inputs: InputFile[]): InputFile[] {
  const record = inputs
    .map((file) => (file.status === 'read' && file.content.kind === 'dump' ? file.content.record : undefined))
    .find((each) => each?.codename);
  const api = record?.release?.api;
  if (!api) return inputs;
  const levelOf = (written: string | undefined): string | undefined => {
    const level = written === record.codename ? api : levelOfCodename(written);
    return level && level <= api ? String(level) : written;
  };
  return inputs.map((file) =>
    withManifest(file, ({ usesSdk }) => ({
      usesSdk: usesSdk && {
        ...usesSdk,
        minSdkVersion: levelOf(usesSdk.minSdkVersion),
        targetSdkVersion: levelOf(usesSdk.targetSdkVersion),
      },
    })),
  );
}
