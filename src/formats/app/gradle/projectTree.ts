import { groupBy } from '../../../base/collections';
import { parseXml, type XmlElement } from '../../containers/xml';
import { UnreadableFile } from '../../problem';
import { folderOf } from './projectPaths';
import { parseScript } from './script/parseScript';
import type { Node } from './script/syntax';

export interface ProjectFile {
  /** As the user knows it. */
  path: string;
  text: string;
  modified?: number;
}

export interface TreeFile extends ProjectFile {
  /** From the top, with no "." or "..", as a script's own paths are once they are resolved. */
  key: string;
}

/** The key of a path that is written in a folder. A folder's key ends with "/". */
export function resolvePath(folder: string, path: string): string {
  const parts: string[] = [];
  for (const part of (path.startsWith('/') ? path : `${folder}/${path}`).split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return `/${parts.join('/')}`;
}

export const resolveFolder = (folder: string, path: string): string => resolvePath(folder, path).replace(/\/?$/, '/');
export const parentOf = (folder: string): string => folderOf(folder.slice(0, -1));
export const nameOfFolder = (folder: string): string => folder.slice(parentOf(folder).length, -1);

/** The folder itself, then each one above it. */
export const foldersUp = (folder: string): string[] => (folder ? [folder, ...foldersUp(parentOf(folder))] : []);

export class ProjectTree {
  readonly files: TreeFile[];
  private readonly byKey: Map<string, TreeFile>;
  private readonly byFolder: Map<string, TreeFile[]>;
  private readonly scripts = new Map<TreeFile, Node[]>();
  private readonly manifests = new Map<TreeFile, XmlElement | undefined>();

  constructor(files: ProjectFile[]) {
    // In "main:app/build.gradle", the revision is a folder like any other.
    this.files = files.map((file) => ({ ...file, key: resolvePath('/', file.path.replace(':', ':/')) }));
    this.byKey = new Map(this.files.map((file) => [file.key, file]));
    this.byFolder = groupBy(this.files, ({ key }) => folderOf(key));
  }

  /** The first of these that is there. */
  get(folder: string, ...paths: string[]): TreeFile | undefined {
    return paths.map((path) => this.byKey.get(resolvePath(folder, path))).find((file) => file !== undefined);
  }

  inside(folder: string): TreeFile[] {
    return this.byFolder.get(folder) ?? [];
  }

  under(folder: string): TreeFile[] {
    return this.files.filter(({ key }) => key.startsWith(folder));
  }

  script(file: TreeFile): Node[] {
    const nodes = this.scripts.get(file) ?? parseScript(file.path, file.text);
    this.scripts.set(file, nodes);
    return nodes;
  }

  /** Undefined for one that is damaged. */
  manifest(file: TreeFile): XmlElement | undefined {
    if (!this.manifests.has(file)) this.manifests.set(file, parsed(file));
    return this.manifests.get(file);
  }
}

function parsed({ path, text }: TreeFile): XmlElement | undefined {
  try {
    const root = parseXml({ path, text, warn: () => undefined });
    return root.name === 'manifest' ? root : undefined;
  } catch (error) {
    if (error instanceof UnreadableFile) return undefined;
    throw error;
  }
}

export function readProperties(file: TreeFile | undefined): Map<string, string> {
  const lines = (file?.text ?? '')
    .replace(/\\\n\s*/g, '')
    .matchAll(/^[ \t]*([^#!\s=:][^\s=:]*)[ \t]*[=: ][ \t]*(.*)$/gm);
  return new Map([...lines].map(([, name = '', value = '']) => [name, value.trim()]));
}
