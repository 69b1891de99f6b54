import { ownValue } from '../base/collections';
import { holds } from './rules';

const LINUX_GROUP_PURPOSES: Record<string, string> = {
  audio: 'opens the audio devices',
  bluetooth: "opens the Bluetooth stack's devices and files",
  cache: 'opens /cache',
  camera: 'opens the camera devices',
  diag: 'opens the diagnostic devices',
  ext_data_rw: "writes other apps' Android/data folders",
  ext_obb_rw: "writes other apps' Android/obb folders",
  external_storage: 'opens removable volumes, USB drives included',
  input: 'opens the input devices in /dev/input',
  log: 'reads the system log',
  media: "opens the media server's devices, such as a radio tuner",
  media_rw: 'writes to media storage directly, beneath the emulated view',
  mtp: 'opens the USB MTP device',
  net_admin: 'configures network interfaces and routes',
  net_bt: 'opens Bluetooth sockets',
  net_bt_admin: 'opens Bluetooth sockets of any kind, raw ones included',
  net_bt_stack: "opens the Bluetooth stack's configuration",
  net_bw_acct: 'charges network traffic to other uids',
  net_bw_stats: "reads other uids' traffic counters",
  net_raw: 'opens raw IP sockets',
  reserved_disk: 'uses the disk space that is held back for the system',
  sdcard_all: "opens every user's external storage",
  sdcard_r: 'reads external storage',
  sdcard_rw: 'writes external storage',
  uhid: 'creates input devices through /dev/uhid',
  vpn: 'opens the tunnel device',
  wakelock: 'takes kernel wake locks',
};

/** What membership of a Linux group is for, where that is known. */
export function purposeOfLinuxGroup(name: string, api: number): string | undefined {
  if (name === 'inet') {
    return holds('socketsAreFilteredByAppId', api)
      ? 'Group inet marks a process that may use the network. On this release a socket filter also checks the app id.'
      : 'The kernel lets only members of inet create IP sockets.';
  }
  const purpose = ownValue(LINUX_GROUP_PURPOSES, name);
  return purpose && `A member of ${name} ${purpose}.`;
}
