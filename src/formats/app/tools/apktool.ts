import type { Source } from '../../../base/source';
import { linesOf } from '../../containers/contentLines';
import type { TextFile } from '../../problem';
import type { Manifest } from '../manifest/manifest';

/** What apktool moves out of the manifest into `apktool.yml`. */
export interface ApktoolFacts {
  usesSdk?: Manifest['usesSdk'];
  versionCode?: string;
  packageName?: string;
}

/** Version 2.8.0 wrote `mApkFileName` and `mSdkInfo`. */
export function looksLikeApktoolFacts(text: string): boolean {
  return /^(apk|mApk)FileName:/m.test(text) && /^(sdkInfo|mSdkInfo|usesFramework|versionInfo):/m.test(text);
}

export function readApktoolFacts({ path, text }: TextFile): ApktoolFacts {
  const values = new Map<string, { value: string; source: Source }>();
  for (const { text: entry, line } of linesOf(text)) {
    const [, key, value] = /^(\w+): *['"]?([\w.]+)/.exec(entry) ?? [];
    if (key && value && value !== 'null') values.set(key, { value, source: { file: path, line } });
  }
  const [min, target] = [values.get('minSdkVersion'), values.get('targetSdkVersion')];
  const source = (target ?? min)?.source;
  return {
    usesSdk: source && { minSdkVersion: min?.value, targetSdkVersion: target?.value, source },
    versionCode: values.get('versionCode')?.value,
    packageName: values.get('renameManifestPackage')?.value,
  };
}
