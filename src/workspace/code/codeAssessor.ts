import { codeFindings } from '../../analysis/code/codeFindings';
import { codeAccountOf, type CodeAccount } from '../../analysis/code/codeUses';
import type { Finding } from '../../analysis/finding';
import type { InputFile } from '../../formats/intake/inputFile';
import { loadSdk } from '../../platform/code/sdk';
import type { Device } from '../../simulation/packages/device';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';

/** Gives nothing for a package whose code has not been read. */
export type CodeAssessor = (
  installed: InstalledPackage,
  device: Device,
) => { account: CodeAccount; findings: Finding[] } | undefined;

export async function codeAssessor(inputs: InputFile[]): Promise<CodeAssessor> {
  const sdk = await loadSdk();
  const files = new Map(inputs.flatMap((file) => (file.status === 'read' ? [[file.path, file] as const] : [])));
  return (installed, device) => {
    const { app } = installed;
    const file = files.get(app.source.file);
    const code = file?.facts?.code;
    if (!code) return undefined;
    const account = codeAccountOf(app, code, sdk, device.platform.api);
    const instrumented = app.packaging?.instrumented ?? [];
    const hasSplits = Boolean(app.apk?.splits.length) || file.facts?.form === 'aab';
    return { account, findings: codeFindings({ installed, code, account, instrumented, hasSplits }, device, sdk) };
  };
}
