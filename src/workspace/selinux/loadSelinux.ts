import { uniqueBy } from '../../base/collections';
import { baseName } from '../../base/source';
import type { InputFile, ReadFile } from '../../formats/intake/inputFile';
import { UnreadableFile, type TextFile } from '../../formats/problem';
import { choosePolicy, withoutSpares } from '../../formats/selinux/choosePolicy';
import { readLabelEntries, readSeappEntries, readSignerEntries } from '../../formats/selinux/contextFiles';
import { policyOfText } from '../../formats/selinux/policyText';
import type { SelinuxPart } from '../../formats/selinux/recognise';
import { releaseName } from '../../platform/releases';
import { FIRST_API_WITH_POLICY } from '../../platform/selinux/firstRelease';
import { loadStockPolicy } from '../../platform/selinux/stockPolicy';
import { selinuxOf, type PolicySet, type Selinux } from '../../simulation/selinux/selinux';
import { playBack } from './excerpt';

const PARTITIONS = [/^plat_/, /^system_ext_/, /^product_/, /^(vendor|nonplat)_/, /^odm_/];

/** In the order in which Android loads them. */
function filesOf(inputs: InputFile[], part: SelinuxPart): TextFile[] {
  const all = inputs.filter(
    (file): file is ReadFile => file.status === 'read' && file.content.kind === 'selinux' && file.content.part === part,
  );
  const rank = ({ path }: ReadFile): number => PARTITIONS.findIndex((prefix) => prefix.test(baseName(path)));
  return uniqueBy(withoutSpares(all), ({ text }) => text)
    .sort((a, b) => rank(a) - rank(b))
    .map(({ path, text }) => ({ path, text, warn: () => undefined }));
}

export const policyFileOf = (inputs: InputFile[]): TextFile | undefined => choosePolicy(filesOf(inputs, 'policy'));

function signersOf(file: TextFile): PolicySet['signers'] {
  try {
    return readSignerEntries(file);
  } catch (error) {
    // It was reported when the file was opened.
    if (error instanceof UnreadableFile) return [];
    throw error;
  }
}

/**
 * The user's policy and context files, and the release's bundled facts for whatever they lack. Undefined before
 * Android 5. `isLiteral` takes a vendor's contexts as they are, and does not put the platform's before them.
 */
export async function loadPolicySet(
  inputs: InputFile[],
  api: number,
  isLiteral = false,
): Promise<PolicySet | undefined> {
  const policyFile = policyFileOf(inputs);
  if (!policyFile && api < FIRST_API_WITH_POLICY) return undefined;
  const labels = (part: SelinuxPart): PolicySet['file'] => filesOf(inputs, part).flatMap(readLabelEntries);
  const [file, service] = [labels('file'), labels('service')];
  const seapp = filesOf(inputs, 'seapp').flatMap(readSeappEntries);
  const isWhole = {
    file: isLiteral ? file.length > 0 : file.some(({ key }) => key === '/dev(/.*)?'),
    service: isLiteral ? service.length > 0 : service.some(({ key }) => key === '*'),
    seapp: isLiteral ? seapp.length > 0 : seapp.some(({ fields }) => fields.has('issystemserver')),
  };
  const needsStock = !policyFile || Object.values(isWhole).includes(false);
  const stock = needsStock ? await loadStockPolicy(Math.max(api, FIRST_API_WITH_POLICY)) : undefined;
  const policy = policyFile ? policyOfText(policyFile.text) : stock?.policy;
  if (!policy) return undefined;
  return {
    policy,
    origin: policyFile ? 'the device’s policy' : `stock ${releaseName(api)}’s policy`,
    file: isWhole.file ? file : [...(stock?.file ?? []), ...file],
    service: isWhole.service ? service : [...service, ...(stock?.service ?? [])],
    seapp: isWhole.seapp ? seapp : [...(stock?.seapp ?? []), ...seapp],
    hwservice: labels('hwservice'),
    vndservice: labels('vndservice'),
    signers: filesOf(inputs, 'signers').flatMap(signersOf),
  };
}

const loaded = new WeakMap<InputFile[], { api: number; selinux: Selinux | undefined }>();

/** SELinux as these inputs have it on that release. Undefined before Android 5, unless a policy is loaded. */
export async function loadSelinux(inputs: InputFile[], api: number): Promise<Selinux | undefined> {
  const known = loaded.get(inputs);
  if (known?.api === api) return known.selinux;
  const set = await loadPolicySet(inputs, api);
  const excerpt = set?.policy.subjects ? undefined : filesOf(inputs, 'excerpt').at(-1);
  const selinux = set && (excerpt ? playBack(excerpt.text, selinuxOf(set)) : selinuxOf(set));
  loaded.set(inputs, { api, selinux });
  return selinux;
}
