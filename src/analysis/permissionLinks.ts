import { findPermission } from '../simulation/consent/stockPermissions';
import type { Reason, Source } from '../base/source';
import { isInstalled, type Device } from '../simulation/packages/device';
import { UNRESOLVED_GID } from '../simulation/packages/linuxGroups';
import { OUTCOMES } from '../simulation/packages/verdict';
import { viewPackage } from '../simulation/packages/viewPackage';

/** One link of the chain from a declaration to a gid. */
export interface ChainLink extends Reason {
  title: string;
  holds: boolean;
}

/** Follows a custom permission through the three edits that it needs, so that the missing one shows. */
export function permissionLinks(device: Device, name: string): { links: ChainLink[]; gid: number | null } {
  const permission = findPermission(device, name);
  const groups = device.gidTable.byPermission.get(name) ?? [];
  const group = groups.find(({ gid }) => gid === null || gid === UNRESOLVED_GID) ?? groups[0];
  const gid = group && group.gid !== UNRESOLVED_GID ? group.gid : null;
  const requesters = [...device.settings.values()].filter(
    (setting) => isInstalled(setting) && setting.app.requests.some((request) => request.name === name),
  );
  const grants = requesters.map((setting) => ({
    app: setting.app,
    grant: viewPackage(device, setting, 0).grants.find((grant) => grant.name === name),
  }));
  const holder = grants.find(({ grant }) => grant?.state === 'granted') ?? grants[0];
  const link = (title: string, holds: boolean, text: string, source?: Source): ChainLink => ({
    title,
    holds,
    text,
    source,
  });
  const links = [
    permission
      ? link(
          'Declared',
          true,
          `${permission.owner.name} declares it as ${permission.level?.text ?? 'an unread level'}.`,
          permission.source,
        )
      : link(
          'Declared',
          false,
          `No package declares it, so ${group ? 'its mapping dangles and is dropped at boot' : 'it does not exist'}. Add a <permission> to the framework manifest.`,
        ),
    holder?.grant
      ? link(
          'Granted',
          holder.grant.state === 'granted',
          `For ${holder.app.name} it is ${holder.grant.state}: ${OUTCOMES[holder.grant.outcome].label}.`,
          holder.grant.why[0]?.source,
        )
      : link('Granted', false, 'No installed app requests it. Add a <uses-permission> to one.'),
    group
      ? link('Mapped', true, group.why[0].text, group.why[0].source)
      : link('Mapped', false, 'It is mapped to no Linux group, so a grant brings no gid. Add it to platform.xml.'),
    link(
      'Numbered',
      gid !== null,
      group ? group.why[1].text : 'There is no group name to look up.',
      group?.why[1].source,
    ),
  ];
  return { links, gid };
}
