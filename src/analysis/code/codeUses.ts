import { compareText, groupBy, unique } from '../../base/collections';
import type { CodeFacts } from '../../formats/app/dex/codeFacts';
import { CODE_LEVELS } from '../../platform/code/levels';
import { fitsTarget, permissionsOf, type BinderCall, type Rule, type Sdk } from '../../platform/code/sdk';
import { qualifiedName } from '../../platform/names';
import type { App } from '../../simulation/packages/device';

/** Something in the code that needs a permission. It is a reference, and no proof that the code runs. */
export interface CodeUse {
  kind: 'method' | 'action' | 'provider';
  /** A method's or field's DEX descriptor, an intent action, or a URI. */
  api: string;
  /** DEX descriptors. */
  callers: string[];
  /** Of its rules for this app's target. */
  permissions: string[];
  rules: Rule[];
  binder: BinderCall[];
}

export interface CodeAccount extends Pick<CodeFacts, 'classes' | 'methodRefs' | 'faults'> {
  /** The release whose rules were used: the device's, or the oldest that is bundled. */
  api: number;
  uses: CodeUse[];
  /** The starts of the descriptors of the app's own classes. */
  ownPrefixes: string[];
}

export const isOwn = ({ ownPrefixes }: Pick<CodeAccount, 'ownPrefixes'>, caller: string): boolean =>
  ownPrefixes.some((prefix) => caller.startsWith(prefix));

/** The packages of the app's id, of its launcher, and what its id is a suffixed form of. An obfuscated class is nobody's. */
function ownPrefixesOf({ name, components }: App, libraries: string[]): string[] {
  const prefixOf = (dotted: string): string => `L${dotted.replaceAll('.', '/')}/`;
  const id = prefixOf(name);
  const packages = components.map((each) => ({
    ...each,
    prefix: prefixOf(qualifiedName(name, each.name).replace(/\.[^.]*$/, '')),
  }));
  const kin = packages.filter(
    ({ prefix, isLauncher }) => (isLauncher ?? id.startsWith(prefix)) && prefix.split('/').length > 2,
  );
  // The id org.example.maps.server is of the product org.example.maps. In uk.co.example.maps, those three parts are a whole company.
  const product = /^\w+\.(?!(?:com?|org|net|gov|edu|ac|github|android)\.)\w+\.(?!android\.)\w+(?=\.\w+$)/.exec(
    name,
  )?.[0];
  return unique([
    id,
    ...[...(product ? [prefixOf(product)] : []), ...kin.map(({ prefix }) => prefix)].filter(
      (prefix) => !libraries.some((each) => prefix.startsWith(each)),
    ),
  ]);
}

/** A receiver names its actions in the manifest, and not in its code. */
function receivedBy(app: App): CodeFacts['names'] {
  return app.components.flatMap(({ kind, name, actions = [] }) => {
    const owner = `L${qualifiedName(app.name, name).replaceAll('.', '/')};`;
    const caller = `${owner}->onReceive(Landroid/content/Context;Landroid/content/Intent;)V`;
    return kind === 'receiver' ? actions.map((action): CodeFacts['names'][number] => [action, [caller]]) : [];
  });
}

export function codeAccountOf(app: App, code: CodeFacts, sdk: Sdk, deviceApi: number): CodeAccount {
  const api = Math.max(deviceApi, Math.min(...CODE_LEVELS));
  const found = [
    ...code.calls.flatMap(([reference, callers]) => {
      const resolved = sdk.resolve(reference, api);
      return resolved ? { kind: 'method' as const, name: resolved.method, callers, rules: resolved.rules } : [];
    }),
    ...[...code.names, ...receivedBy(app)].map(([name, callers]) => ({
      kind: /^L|^content:/.test(name) ? ('provider' as const) : ('action' as const),
      name,
      // Of a contract's fields, only a URI reaches the provider.
      callers: name.includes('->') && !name.endsWith('URI') ? [] : callers,
      rules: sdk.rulesOfName(name, api),
    })),
  ].filter(({ callers, rules }) => callers.length > 0 && rules.some(({ isHint }) => !isHint));
  const uses = [...groupBy(found, ({ name }) => name)].flatMap(([name, [first, ...others]]): CodeUse[] => {
    if (!first) return [];
    const rules = first.rules.filter((rule) => !rule.isHint && fitsTarget(rule, app.targetSdk));
    const callers = unique([first, ...others].flatMap((each) => each.callers)).sort(compareText);
    return [
      {
        kind: first.kind,
        api: name,
        callers,
        permissions: unique(rules.flatMap(permissionsOf)),
        rules,
        binder: sdk.binderCallsOf(name),
      },
    ];
  });
  const { classes, methodRefs, faults } = code;
  return {
    classes,
    methodRefs,
    faults,
    api,
    uses: uses.sort((a, b) => compareText(a.api, b.api)),
    ownPrefixes: ownPrefixesOf(app, sdk.table.libraryPrefixes),
  };
}
