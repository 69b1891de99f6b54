// Highest first. A layer may import only those after it.
const layers = ['ui', 'cli', 'workspace', 'analysis', 'simulation', 'platform', 'formats', 'base'];
const uiLayers = ['shell', 'screens', 'parts', 'state', 'worker', 'kit'];
const core = `^src/(${layers.slice(2).join('|')})/`;

const onlyDownwards = (root, folders) =>
  folders.slice(1).map((folder, index) => ({
    name: `${folder}-imports-only-lower-layers`,
    severity: 'error',
    from: { path: `^${root}/${folder}/` },
    to: { path: `^${root}/(${folders.slice(0, index + 1).join('|')})/` },
  }));

module.exports = {
  forbidden: [
    ...onlyDownwards('src', layers),
    ...onlyDownwards('src/ui', uiLayers),
    {
      name: 'screens-do-not-import-each-other',
      comment: 'Move what they share to ui/parts or ui/kit.',
      severity: 'error',
      from: { path: '^src/ui/screens/([^/]+)/' },
      to: { path: '^src/ui/screens/', pathNot: '^src/ui/screens/$1/' },
    },
    { name: 'ui-does-not-import-cli', severity: 'error', from: { path: '^src/ui/' }, to: { path: '^src/cli/' } },
    {
      name: 'only-cli-uses-node',
      severity: 'error',
      from: { pathNot: '^src/cli/' },
      to: { dependencyTypes: ['core'], dependencyTypesNot: ['type-import'] },
    },
    {
      name: 'core-has-no-react',
      severity: 'error',
      from: { path: core },
      to: { path: 'node_modules/(react|zustand)' },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    exclude: '\\.test\\.ts$',
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
