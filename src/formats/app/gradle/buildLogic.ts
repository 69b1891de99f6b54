import { groupBy } from '../../../base/collections';
import { baseName } from '../../../base/source';
import type { ProjectTree, TreeFile } from './projectTree';
import type { ClassNode, FunctionNode, Node } from './script/syntax';
import { Closure, type Scope } from './script/values';

export interface Declaration {
  name: string;
  node: FunctionNode | ClassNode;
  scope: Scope;
}

function declarationOf(node: Node): Omit<Declaration, 'scope'> | undefined {
  if (node.kind === 'declare')
    return { name: node.name, node: { kind: 'function', parameters: [], body: [node.value], isGetter: true } };
  return (node.kind === 'class' || node.kind === 'function') && node.name ? { name: node.name, node } : undefined;
}

/** The build's own code, in `buildSrc` or an included build: its constants, helpers and convention plug-ins. */
export class BuildLogic {
  private readonly declarations: Map<string, Declaration[]>;
  private readonly scripts: Map<string, TreeFile>;
  /** The class of each plug-in that is registered, by its id. */
  readonly classes = new Map<string, string>();

  constructor(tree: ProjectTree, files: TreeFile[]) {
    const all = files
      .filter(({ key }) => /\.(kt|java|groovy)$/.test(key))
      .flatMap((file) => {
        const scope: Scope = { variables: new Map(), file: file.path };
        const own = tree.script(file).flatMap((node) => declarationOf(node) ?? []);
        for (const { name, node } of own)
          if (node.kind === 'function' && node.isGetter && name !== 'libs')
            scope.variables.set(name, new Closure(node, scope));
        return own.map((each) => ({ ...each, scope }));
      });
    this.declarations = groupBy(all, ({ name }) => name);
    this.scripts = new Map(
      files
        .filter(({ key }) => /\/src\/main\/.*\.gradle(\.kts)?$/.test(key))
        .map((file) => {
          const name = baseName(file.key).replace(/\.gradle(\.kts)?$/, '');
          const packageName = /^package +([\w.]+)/m.exec(file.text)?.[1];
          return [packageName ? `${packageName}.${name}` : name, file];
        }),
    );
  }

  declared(name: string): Declaration[] {
    return this.declarations.get(name) ?? [];
  }

  /** A plug-in that is written as a script. */
  scriptOf(id: string): TreeFile | undefined {
    return this.scripts.get(id);
  }
}
