import { joinNames, type Module } from './modules';
import { parentOf, type ProjectTree, type TreeFile } from './projectTree';

/** What Gradle's merger has left of one variant. */
export interface BuildOutput {
  manifest?: TreeFile;
  report?: TreeFile;
}

const REPORT = /^outputs\/logs\/manifest-merger-(.+)-report\.txt$/;
// The variant is one folder, or in older versions a folder of flavours and one of the build type.
const MANIFEST =
  /^intermediates\/merged_manifests?\/(.+?)\/(?:(?:process|out\/|universal\/|arm|x86|merged\/).*)?AndroidManifest\.xml$/;

/** By the name of the variant. */
export function buildOutputsOf(tree: ProjectTree, { folder, path, build }: Module): Map<string, BuildOutput> {
  // Flutter moves the output of all modules to the top of its project.
  const name = path.replace(/^.*:/, '');
  const places = [`${folder}build/`, `${parentOf(build.root)}build/${name}/`, `${build.root}build/${name}/`];
  const outputs = new Map<string, BuildOutput>();
  for (const place of places) {
    for (const file of tree.under(place)) {
      const inner = file.key.slice(place.length);
      const [ofReport, ofManifest] = [REPORT, MANIFEST].map((pattern) => pattern.exec(inner)?.[1]);
      const written = ofReport ?? (ofManifest && tree.manifest(file) ? ofManifest : undefined);
      if (!written) continue;
      const variant = joinNames(written.split(/[-/]/));
      const output = outputs.get(variant) ?? {};
      const part = ofReport ? 'report' : 'manifest';
      // Several versions of Gradle may each have left one.
      if (!output[part] || (file.modified ?? 0) > (output[part].modified ?? 0)) output[part] = file;
      outputs.set(variant, output);
    }
  }
  return outputs;
}
