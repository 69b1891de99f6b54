export const SCREENS = {
  permissions: 'Permissions',
  binder: 'Binder',
  review: 'Review',
  recovery: 'Recovery',
  errors: 'Errors',
};

/** Each is at `#/permissions/NAME`. */
export const PERMISSION_VIEWS = {
  graph: 'Graph',
  table: 'Table',
  releases: 'Across releases',
  packages: 'Packages',
  signature: 'Signature',
  device: 'Device',
  ask: 'Question',
  launch: 'Launch',
  lab: 'Lab',
  catalogue: 'Catalogue',
};
export type PermissionView = keyof typeof PERMISSION_VIEWS;

/** A tab opens on the first of its views. */
export const PERMISSION_TABS: Record<string, [PermissionView, ...PermissionView[]]> = {
  Apps: ['graph', 'table', 'releases', 'packages', 'signature'],
  Device: ['device'],
  Ask: ['ask', 'launch'],
  Lab: ['lab'],
  Catalogue: ['catalogue'],
};

export const VIEWS_WITH_WHY = ['graph', 'table', 'releases', 'packages'];
