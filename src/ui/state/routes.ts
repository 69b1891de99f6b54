export const SCREENS = { permissions: 'Permissions', binder: 'Binder', review: 'Review', recovery: 'Recovery' };

export const PERMISSION_VIEWS = {
  graph: 'Graph',
  table: 'Table',
  packages: 'Packages',
  signature: 'Signature',
  device: 'Device',
  ask: 'Ask',
  launch: 'Launch',
  lab: 'Lab',
  catalogue: 'Catalogue',
};
