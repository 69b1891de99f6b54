import { describe, expect, it } from 'vitest';
import { hasReference, readReference, referenceJson } from '../../../../test/reference';
import { unique } from '../../../base/collections';

const names = (entries) => entries.map(({ name }) => name);

describe.skipIf(!hasReference)('real manifests', () => {
  it('agree with their expected answers', async () => {
    const entries = Object.entries(referenceJson('corpus/manifests/expected.json'));
    expect(entries.length).toBeGreaterThan(0);
    for (const [path, expected] of entries) {
      const file = await readReference(`corpus/manifests/${path}`);
      const found = file.content.manifest;
      const lines = file.text.split('\n');
      const isRemoval = ({ source }) =>
        lines
          .slice(source.line - 1, source.endLine ?? source.line)
          .join()
          .includes('tools:node="remove"');
      const kept = found.requests.filter((request) => !isRemoval(request));
      expect(
        {
          package: found.packageName ?? null,
          sharedUserId: found.sharedUserId ?? null,
          requestedPermissions: unique(names(found.requests)),
          requestedSdk23: names(kept.filter(({ sdk23 }) => sdk23)),
          maxSdkVersion: Object.fromEntries(
            kept.flatMap(({ name, maxSdkVersion }) => (maxSdkVersion ? [[name, maxSdkVersion]] : [])),
          ),
          markedForRemoval: names(found.requests.filter((request) => !kept.includes(request))),
          declaredPermissions: names(found.permissions),
          permissionGroups: names(found.permissionGroups),
          permissionTrees: names(found.permissionTrees),
          components: Object.fromEntries(
            Object.keys(expected.components).map((kind) => [
              kind,
              found.components.filter((each) => each.kind === kind).length,
            ]),
          ),
        },
        path,
      ).toEqual({ ...expected, requestedPermissions: unique(expected.requestedPermissions) });
    }
  });
});
