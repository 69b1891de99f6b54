import { decideAll } from '../../simulation/selinux/decide';
import { loadSelinux } from '../selinux/loadSelinux';
import type { Settlement } from './diagnosis';
import type { Case } from './settler';

/** Puts an `avc:` line to the loaded policy. The bundled facts settle nothing: the log may be of any release or vendor. */
export async function settleDenial({ facts, replay: { setUp, device } }: Case): Promise<Settlement | undefined> {
  const { scontext, tcontext, tclass: className, actions = '', object, ioctl } = facts;
  const [first, ...others] = actions.split(/ +/);
  const hasPolicy = setUp.inputs.some((file) => file.status === 'read' && file.content.kind === 'selinux');
  const selinux = hasPolicy ? await loadSelinux(setUp.inputs, device.platform.api) : undefined;
  if (!selinux || !scontext || !tcontext || !className || !first) return undefined;
  const request = { scontext, tcontext, className, ioctl: ioctl ? parseInt(ioctl, 16) : undefined };
  const target = className.endsWith('manager')
    ? { service: object }
    : { path: object?.startsWith('/') ? object : undefined };
  const { reason, why, remedies, isStock } = decideAll(selinux, request, [first, ...others], target);
  const text = why.at(-1)?.text;
  if (isStock || !text) return undefined;
  if (reason === 'undetermined')
    return {
      outcome: 'undetermined',
      text: 'The loaded policy cannot decide it, so it may be of another device.',
      why,
    };
  if (reason === 'rule')
    return {
      outcome: 'passes',
      text: 'The loaded policy allows this, so it should have passed.',
      why,
      possibilities: [
        {
          text: 'The log is from a build with another policy.',
          remedy: 'Add /sys/fs/selinux/policy from the device that logged it.',
        },
      ],
    };
  const [remedy] = remedies;
  return {
    outcome: 'explains',
    text,
    why: why.slice(0, -1),
    possibilities: remedy && [
      {
        text,
        remedy: scontext.includes(':untrusted_app')
          ? `An app cannot change that: use an SDK API. ${remedy.text}`
          : remedy.text,
        snippet: remedy.snippet,
      },
    ],
  };
}
