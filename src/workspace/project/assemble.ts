import { wholeNumber } from '../../base/words';
import type { ModuleManifests } from '../../formats/app/gradle/moduleManifests';
import type { TreeFile } from '../../formats/app/gradle/projectTree';
import type { Manifest } from '../../formats/app/manifest/manifest';
import { hasPlaceholder } from '../../platform/names';
import { builtManifest, nameInReport, signsOfAge, type Built } from './built';
import { expectedRequests, worthNaming } from './expected';
import type { Identity } from './identity';
import type { ProjectApp, ProjectFacts, UnseenLibrary } from './project';
import { assumptionFindings, staleFindings, unseenFindings } from './projectFindings';

/** All that was found of one variant of one app. */
export interface Parts extends Pick<ProjectFacts, 'module' | 'variant' | 'variants' | 'builtVariants'> {
  hasVariant: boolean;
  identity: Identity;
  app: ModuleManifests;
  libraries: ModuleManifests[];
  unseen: UnseenLibrary[];
  built?: Built;
  /** The files that a build reads. */
  sources: TreeFile[];
  /** What the scripts write into the manifest. */
  injected?: { versionCode?: string; isDebuggable: boolean };
}

/** What Gradle has built outranks what its scripts were read to say. */
function builtIdentity({ identity, built }: Parts): Identity {
  if (!built) return identity;
  const { packageName = identity.applicationId.isSure ? undefined : nameInReport(built), usesSdk } =
    built.manifest ?? {};
  const known = {
    applicationId: packageName && !hasPlaceholder(packageName) ? packageName : undefined,
    targetSdk: wholeNumber(usesSdk?.targetSdkVersion),
    minSdk: wholeNumber(usesSdk?.minSdkVersion),
  };
  return {
    applicationId: known.applicationId ? { value: known.applicationId, isSure: true } : identity.applicationId,
    targetSdk: known.targetSdk ? { value: known.targetSdk, isSure: true } : identity.targetSdk,
    minSdk: known.minSdk ? { value: known.minSdk, isSure: true } : identity.minSdk,
    open: identity.open.filter(({ key }) => key !== 'modules' && !known[key]),
  };
}

function withInjected(manifest: Manifest, { injected }: Parts, minSdk: number | null, targetSdk: number): Manifest {
  const source = manifest.usesSdk?.source ?? manifest.source;
  return {
    ...manifest,
    versionCode: injected?.versionCode ?? manifest.versionCode,
    application: injected?.isDebuggable ? { ...manifest.application, debuggable: 'true' } : manifest.application,
    usesSdk: { ...manifest.usesSdk, minSdkVersion: minSdk?.toString(), targetSdkVersion: String(targetSdk), source },
  };
}

export function assemble(parts: Parts, answers: Record<string, string>): ProjectApp {
  const { module, variant, variants, builtVariants, hasVariant, app, libraries, built, sources } = parts;
  const { applicationId, targetSdk, minSdk: readMinimum, open } = builtIdentity(parts);
  const minSdk = wholeNumber(answers.minSdk) ?? readMinimum.value ?? null;
  const unseen = built ? [] : worthNaming(parts.unseen);
  const finish: ProjectApp['finish'] = (merged, used) => {
    const written = parts.identity.targetSdk;
    const signs = built
      ? signsOfAge(built, merged, sources, { name: used.name, targetSdk: written.isSure ? written.value : undefined })
      : [];
    const facts: ProjectFacts = {
      module,
      variant,
      variants,
      builtVariants,
      builtFile: built?.file.path ?? null,
      isStale: signs.length > 0,
      minSdk,
      libraries: libraries.flatMap(({ library }) => library ?? []),
      unseen,
      expected: expectedRequests(unseen, merged, used.name),
      open,
    };
    const answered = [...used.answered, ...(['minSdk', 'modules'] as const).filter((key) => key in answers)];
    const manifest = built ? builtManifest(built, merged, used.name) : merged.manifest;
    const findings = [
      ...staleFindings(facts, signs, { file: facts.builtFile ?? '', line: 1 }),
      ...assumptionFindings(facts, { ...used, answered }),
      ...unseenFindings(facts),
    ];
    return { manifest: withInjected(manifest, parts, minSdk, used.targetSdk), facts, findings };
  };
  const known = readMinimum.isSure || 'minSdk' in answers ? (minSdk ?? undefined) : undefined;
  return {
    path: app.main.source.file,
    module,
    variants,
    hasVariant,
    applicationId,
    targetSdk,
    app: { ...app, minSdk: known },
    libraries,
    finish,
  };
}
