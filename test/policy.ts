// The made-up device of test/policy.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export const compiled = (name) => new Uint8Array(gunzipSync(readFileSync(`test/policy/${name}.gz`)));

export const POLICY_FILES = {
  sepolicy: compiled('version-30'),
  plat_file_contexts: readFileSync('test/policy/file_contexts', 'utf8'),
  plat_service_contexts: `radio u:object_r:radio_service:s0
hidden u:object_r:hidden_service:s0
* u:object_r:default_android_service:s0
`,
  plat_seapp_contexts: `isSystemServer=true domain=kernel
user=_app domain=untrusted_app type=app_data_file levelFrom=all
user=_app seinfo=tuner domain=tuner_app type=app_data_file levelFrom=user
user=_app seinfo=platform name=org.lab.* domain=lab_app levelFrom=user
`,
  'plat_mac_permissions.xml': `<policy>
<signer signature="@PLATFORM"><seinfo value="platform"/></signer>
<signer signature="@PLATFORM"><package name="org.tuner"><seinfo value="tuner"/></package></signer>
</policy>
`,
  'ls.txt': `crw-rw-rw- 1 root root 81, 0 2020-01-01 00:00 /dev/radio0
crw-rw-rw- 1 root root 81, 1 2020-01-01 00:00 /dev/dial
crw-rw-rw- 1 root root 81, 2 2020-01-01 00:00 /dev/knob
crw-rw-rw- 1 root root u:object_r:tuner_device:s0 81, 3 2020-01-01 00:00 /dev/relabelled
`,
};
