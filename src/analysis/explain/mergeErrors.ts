import type { Facts } from '../../formats/log/wordings/wording';
import { attribute, isEntrance, type Possibility, type Reader } from './reading';

function account(facts: Facts, form: string | undefined): [cause: string, Possibility] {
  const { element = 'an element', name, library = 'a library', placeholder = 'NAME', detail } = facts;
  // A reference to a resource has no blank, unless a console broke the line there.
  const [value, other] = [facts.value, facts.other].map((each) =>
    each?.replace(/^@.*/, (all) => all.replaceAll(' ', '')),
  );
  const key = facts.attribute?.replace(/^android:/, '') ?? 'an attribute';
  const tag = `<${element}${name ? ` ${attribute('android:name', name)}` : ''}`;
  const mend = (text: string, remedy: string, snippet?: string): Possibility => ({ text, remedy, snippet });
  switch (form) {
    case 'attribute':
      return [
        `Two manifests give ${name ? `the ${element} ${name}` : `<${element}>`} different values of android:${key}. One has "${value}", and ${library} has ${other === undefined ? 'another' : `"${other}"`}.`,
        mend(
          'Nothing tells the merger which one wins.',
          "Mark your value with tools:replace in the app's manifest, which must declare xmlns:tools.",
          `${tag} ${attribute(`android:${key}`, value ?? '')} ${attribute('tools:replace', `android:${key}`)}${element === 'application' ? '' : ' /'}>`,
        ),
      ];
    case 'min-sdk':
      return [
        `The app's minSdkVersion is ${value}, and ${library} needs ${other}.`,
        mend(
          'A library may not need a newer Android than the app allows.',
          `Raise minSdk in build.gradle, or use an older version of the library. tools:overrideLibrary${name ? `="${name}"` : ''} forces the merge, at the risk of crashes.`,
          `minSdk = ${other}`,
        ),
      ];
    case 'exported':
      return [
        `In an app that targets API 31 or later, ${facts.element ? `${tag}>` : 'a component'} with an intent filter must set android:exported.`,
        mend(
          'A manifest of the app or of a library leaves it out.',
          'Set it to true for the launcher activity and for components that other apps start, and otherwise to false. For a library, repeat the element in your manifest.',
          `${facts.element ? tag : '<activity'} android:exported="${isEntrance(name)}" />`,
        ),
      ];
    case 'placeholder':
      return [
        `A manifest uses the placeholder \${${placeholder}}, and the build gives it no value.`,
        mend(
          'A library expects the app to supply it.',
          'Set it in defaultConfig of build.gradle.',
          `manifestPlaceholders["${placeholder}"] = "…"`,
        ),
      ];
    case 'no-value':
      return [
        `tools:replace names android:${key}, but the element gives it no value.`,
        mend(
          'tools:replace needs a value to replace the other one with.',
          `Add android:${key} to that element, or use tools:remove.`,
        ),
      ];
    case 'no-key':
      return [
        `The merger cannot tell which <${element}> is meant: it has no ${key} attribute.`,
        element === 'package'
          ? mend(
              'The Android Gradle plugin is too old to know <queries>.',
              'Update it to 4.1 or later, or to the last patch of 3.3 to 4.0.',
            )
          : element === 'intent-filter'
            ? mend('The filter is empty.', 'Give it an <action>, or remove it.')
            : mend('The element lacks its name.', `Add android:${key} to it.`),
      ];
    case 'package':
      return [
        `A source manifest has package="${name}", which the Android Gradle plugin no longer takes as the namespace.`,
        mend(
          'The manifest is from before version 8 of the plugin.',
          'Remove the attribute, and set the namespace in build.gradle.',
          `namespace = "${name}"`,
        ),
      ];
    case 'duplicate':
      return [
        `One manifest has ${tag}> twice, with different contents.`,
        mend('A plugin or a hand edit added the second.', 'Remove one of the two, or make them the same.'),
      ];
    case 'namespace':
      return [
        `More than one module or library has the namespace ${name}.`,
        mend(
          'Each module and library must have a namespace of its own.',
          'Change the namespace of your module, or update or exclude one of the libraries.',
        ),
      ];
    case 'invalid':
      return [
        `The merger refuses a manifest: ${detail?.replace(/\.$/, '')}.`,
        mend('The manifest breaks one of its rules.', 'Fix the line that the message names.'),
      ];
    case 'syntax':
      return [
        `The merger cannot parse ${name ?? 'a manifest'}.`,
        mend(
          'It is not well-formed XML, or uses a prefix such as tools: that it does not declare.',
          'Open that manifest in Sandglass, which names the line.',
        ),
      ];
    default:
      return [
        `Gradle could not merge the app's manifests${detail ? `: ${detail.replace(/\.$/, '')}` : ''}.`,
        mend(
          'The reason is earlier in the output.',
          'Run the processDebugMainManifest task alone, and give Sandglass its whole output.',
        ),
      ];
  }
}

export const readMergeError: Reader = (facts, form) => {
  const [cause, possibility] = account(facts, form);
  return {
    title: 'The manifests do not merge',
    cause,
    possibilities: [possibility],
    settledBy: form ? undefined : "the app's project",
    refusal: {
      from: facts.library ?? 'manifests',
      request: 'merge',
      gate: 'Manifest merger',
      verdict: facts.attribute ?? (form === 'min-sdk' ? 'minSdkVersion' : 'conflict'),
      to: 'the APK',
    },
  };
};
