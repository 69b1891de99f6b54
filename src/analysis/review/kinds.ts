/** Each kind of change: what it means, and what a reviewer does about it. Scripts rely on the names. */
export const CHANGE_KINDS = {
  'package-added': ['A package is on the new side only.', 'Review all that it is granted.'],
  'package-removed': ['A package is on the old side only.', 'Check that no other app relies on it.'],
  'build-fails': ["Gradle's manifest merger would stop at a conflict.", 'Add the tools: marker that settles it.'],
  'install-fails': ['The package manager would refuse the new version.', 'Mend what the install error names.'],
  'install-mended': ['A package that was refused now installs.', 'Nothing more is needed.'],
  'update-fails': [
    'The new version would not install over the old.',
    'Keep the key and shared user, and raise the version code.',
  ],
  'boot-fails': [
    'The device would no longer boot.',
    'Add the missing allowlist entries, or keep one mapping for each permission.',
  ],
  'signer-changed': ['The package is signed with another key.', 'Sign it with the old key, or with proof of rotation.'],
  'shared-uid-changed': [
    'The package joins or leaves a shared user, whose data and grants it shares.',
    'Keep sharedUserId as it was.',
  ],
  'became-privileged': [
    'The package moves to a place where privileged permissions are granted.',
    'Check its allowlist entries.',
  ],
  'became-debuggable': [
    'Anyone with adb can now act with the grants of the package.',
    'Leave android:debuggable to the debug build.',
  ],
  'feature-broken': [
    'The manifest now lacks something that its target needs, so a feature fails or crashes.',
    'Add the lines that are missing.',
  ],
  'feature-mended': ['The manifest no longer lacks something that its target needs.', 'Nothing more is needed.'],
  'permission-gained': [
    'The package holds a permission that it did not.',
    'Check that it needs it. Remove a library\'s request with tools:node="remove".',
  ],
  'permission-requested': [
    'The package has a new request that is not granted as things stand.',
    'Review it as a gain if it can still be granted. Otherwise remove it.',
  ],
  'permission-expected': [
    'A new dependency, whose manifest is not at hand, usually adds this request.',
    'Build the app, and compare the APKs.',
  ],
  'permission-lost': ['The package no longer holds a permission.', 'If its code relies on it, request it.'],
  'consent-needed': [
    'The user must now allow a permission that came without a question.',
    'Ask at run time, and handle a refusal.',
  ],
  'consent-bypassed': [
    'A permission that the user had to allow now comes without a question.',
    'Check that this is meant.',
  ],
  'permission-flags-changed': [
    'The usesPermissionFlags of a request differ.',
    'Keep neverForLocation unless the app derives location from its scans.',
  ],
  'gid-gained': [
    'The processes of the package are in a Linux group that they were not in.',
    'Check which files, devices and sockets the group opens.',
  ],
  'gid-lost': ['The processes of the package leave a Linux group.', 'Check that no code opens a file or socket by it.'],
  'call-added': [
    "The app's own code or a library refers to a guarded method, provider or action that it did not.",
    'Check that it should, above all where the app already held the permission.',
  ],
  'call-removed': [
    "The app's own code or a library no longer refers to a guarded method, provider or action.",
    'Check whether the permission is still needed.',
  ],
  'component-exposed': [
    'Other apps can reach a component that they could not, or need less to do so.',
    'Set android:exported="false", or guard it with a signature permission.',
  ],
  'component-closed': ['Other apps can no longer reach a component.', 'Check that none calls it.'],
  'guard-changed': ['A component needs another permission, which is no weaker.', 'Check that its callers request it.'],
  'uri-grants-allowed': ['A provider can now hand its URIs to any app.', 'Check which URIs are granted, and to whom.'],
  'permission-declared': ['A package declares a new permission.', 'Make it signature unless any app may have it.'],
  'permission-undeclared': [
    'A permission is no longer declared, so any app could declare it.',
    'Check that nothing is still guarded by it.',
  ],
  'protection-weakened': [
    'More apps can get a permission than could.',
    'Put the protection level back, unless that is meant.',
  ],
  'protection-strengthened': [
    'Fewer apps can get a permission than could.',
    'Check that those who need it can still get it.',
  ],
  'mapping-added': [
    'The platform files map a permission to another Linux group.',
    'Check every holder of the permission.',
  ],
  'mapping-removed': [
    'The platform files no longer map a permission to a Linux group.',
    'Check that nothing relies on the group.',
  ],
  'assignment-added': [
    'The platform files give a permission to a native uid.',
    'Check every process that runs as that uid.',
  ],
  'assignment-removed': [
    'The platform files no longer give a permission to a native uid.',
    'Check that its daemons do not need it.',
  ],
  'allowlist-entry-added': ['A privileged app is allowed another permission.', 'Check that the app needs it.'],
  'allowlist-entry-removed': [
    'A privileged app is no longer allowed a permission.',
    'Check that it no longer requests it, or the device will not boot.',
  ],
  'domain-gained': [
    'The SELinux policy allows a domain of apps something that it did not.',
    'Check that every app in the domain should have it.',
  ],
  'domain-added': ['The SELinux policy has a new domain for apps.', 'Check which apps run in it.'],
  'domain-permissive': ['SELinux no longer refuses anything to a domain of apps.', 'Remove the permissive statement.'],
} as const satisfies Record<string, [meaning: string, help: string]>;

export type ChangeKind = keyof typeof CHANGE_KINDS;
