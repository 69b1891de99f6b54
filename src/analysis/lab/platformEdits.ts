import { unique } from '../../base/collections';
import { blankOut } from '../../base/source';
import { shortPermission } from '../../platform/names';
import type { Overlay, Platform } from '../../platform/platform';
import { releaseName } from '../../platform/releases';
import { aidFault } from '../permissionRecipe';
import type { PlatformEdits } from './platformPatch';

interface Element {
  tag: string;
  name: string;
  lines: string[];
}

const ELEMENT = /<(permission(?:-group|-tree)?|assign-permission)\s[^>]*?(?:\/>|>[^]*?<\/\1\s*>)/g;

/** Cut from the text, so that the patch keeps the attributes that the simulation has no use for. */
function elementsOf(text: string): Element[] {
  const code = text.replace(/<!--[^]*?-->/g, blankOut);
  return [...code.matchAll(ELEMENT)].map(({ 0: element, 1: tag = '', index }) => ({
    tag,
    name: /[\s:]name\s*=\s*["']([^"']*)/.exec(element)?.[1] ?? '',
    lines: `    ${text.slice(index, index + element.length)}`.split(/\r?\n/),
  }));
}

const groupsMappedBy = ({ config }: Platform, name: string): string[] =>
  config.mappings.flatMap(({ permission, groups }) => (permission === name ? groups.map((group) => group.name) : []));

/** What the user's platform files add to the stock release. */
export function platformEdits(stock: Platform, edited: Platform, files: (Overlay & { text: string })[]): PlatformEdits {
  const { api } = stock;
  const declared = new Set(stock.profile.permissions.map(({ name }) => name));
  const elementsIn = (kind: Overlay['content']['kind']): (Element & { isOfWholeFile: boolean })[] =>
    files
      .filter(({ content, mode }) => content.kind === kind && mode !== 'off')
      .flatMap(({ text, mode }) => elementsOf(text).map((each) => ({ ...each, isOfWholeFile: mode === 'replace' })))
      // Of a whole file, only the permissions are compared with the stock one. An allowlist's entries map nothing.
      .filter(({ tag, isOfWholeFile, lines }) =>
        tag === 'permission' ? kind === 'manifest' || lines.join().includes('<group') : !isOfWholeFile,
      );
  const [manifest, config] = [elementsIn('manifest'), elementsIn('system-config')];
  const isDeclared = ({ tag, name }: Element): boolean => tag === 'permission' && declared.has(name);
  const isMapped = ({ tag, name }: Element): boolean => tag === 'permission' && groupsMappedBy(stock, name).length > 0;
  const declarations = manifest.filter((each) => !isDeclared(each));
  const groups = edited.aids.named
    .filter(({ name }) => !stock.aids.named.some((each) => each.name === name))
    .map(({ name, id }) => ({ name, id }));

  const byHand = (name: string, verb: string, file: string): string =>
    `${releaseName(api)} already ${verb} ${shortPermission(name)}, so the patch leaves it out. Make your change to its entry in ${file}.`;
  const isRemapped = ({ name }: Element): boolean =>
    unique(groupsMappedBy(edited, name)).join() !== unique(groupsMappedBy(stock, name)).join();
  return {
    permissions: declarations.flatMap(({ tag, name }) => (tag === 'permission' ? name : [])),
    declarations: declarations.flatMap(({ lines }) => ['    <!-- @hide -->', ...lines]),
    mappings: config.filter((each) => !isMapped(each)).flatMap(({ lines }) => lines),
    groups,
    notes: [
      ...manifest
        .filter((each) => isDeclared(each) && !each.isOfWholeFile)
        .map(({ name }) => byHand(name, 'declares', 'the framework’s manifest')),
      ...config
        .filter((each) => isMapped(each) && isRemapped(each))
        .map(({ name }) => byHand(name, 'maps', 'platform.xml')),
      ...groups.flatMap(({ name, id }) => aidFault(stock, name, id) ?? []),
    ],
  };
}
