// Inputs are kept as text. A policy's is its own bytes in base64, under a heading that says what it is.

import { Damaged, fromBase64, hasMagic, toBase64 } from '../../base/bytes';
import { printCompiledContexts } from './compiledContexts';
import type { Policy } from './policy';
import { readPolicy } from './readPolicy';
import { POLICY_HEADING, POLICY_MAGIC } from './recognise';

/** Types that came with a release and stayed, newest first. A policy that has all of a row is at least that release. */
const FIRST_TYPES: [api: number, ...types: string[]][] = [
  [36, 'advanced_protection_service', 'intrusion_detection_service', 'media_quality_service'],
  [35, 'artd_pre_reboot_service', 'dexopt_chroot_setup_service', 'on_device_intelligence_service'],
  [34, 'credential_service', 'grammatical_inflection_service'],
  [33, 'adservices_manager_service', 'ambient_context_service'],
  [32, 'hypervisor_prop', 'vehicle_binding_util'],
  [31, 'app_hibernation_service', 'domain_verification_service'],
  [30, 'app_integrity_service', 'blob_store_service'],
  [29, 'activity_task_service', 'app_binding_service'],
  [28, 'crossprofileapps_service', 'network_watchlist_service'],
  [27, 'package_native_service', 'system_net_netd_hwservice'],
  [26, 'autofill_service', 'default_android_hwservice'],
  [25, 'connmetrics_service'],
  [24, 'audioserver_service', 'shortcut_service'],
  [23, 'accessibility_service', 'activity_service'],
  [22, 'adb_data_file', 'fingerprint_prop'],
  [21, 'default_android_service'],
  [19, 'untrusted_app'],
];

const LINE_LENGTH = 4096;

/** The policy that was met last, so that opening it and asking of it parse it once. */
let last: { text: string; policy: Policy } | undefined;

/** A compiled policy or `file_contexts`, as the text that stands for it. */
export function compiledAsText(bytes: Uint8Array): string {
  if (!hasMagic(bytes, POLICY_MAGIC)) return printCompiledContexts(bytes);
  const policy = readPolicy(bytes);
  const [api] = FIRST_TYPES.find(([, ...types]) => types.every((type) => policy.values.has(type))) ?? [];
  const lines = [
    POLICY_HEADING,
    `# Version ${policy.version}, with ${policy.values.size} types and attributes.${api ? ` Its types are those of API ${api}.` : ''}`,
  ];
  const encoded = toBase64(bytes);
  for (let at = 0; at < encoded.length; at += LINE_LENGTH) lines.push(encoded.slice(at, at + LINE_LENGTH));
  last = { text: `${lines.join('\n')}\n`, policy };
  return last.text;
}

export function policyOfText(text: string): Policy {
  if (last?.text === text) return last.policy;
  const bytes = fromBase64(text.replace(/^#.*/gm, ''));
  if (!bytes) throw new Damaged('The saved policy is damaged.', 'Open the policy file again.');
  last = { text, policy: readPolicy(bytes) };
  return last.policy;
}
