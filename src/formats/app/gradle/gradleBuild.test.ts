import { expect, it } from 'vitest';
import { GradleBuild } from './gradleBuild';
import { ProjectTree } from './projectTree';

function settingsOf(files) {
  const tree = new ProjectTree(Object.entries(files).map(([path, text]) => ({ path, text })));
  return new GradleBuild(tree, '/').settingsOf('/app/');
}

function targetOf(files) {
  const { value, isSure } = settingsOf(files).defaults.settings.get('targetSdk') ?? {};
  return isSure ? value : `${value}?`;
}

const groovy = (line, top = '') => ({ 'app/build.gradle': `${top}\nandroid { defaultConfig {\n${line}\n} }` });
const kotlin = (line, top = '') => ({ 'app/build.gradle.kts': `${top}\nandroid { defaultConfig {\n${line}\n} }` });
const CATALOGUE = {
  'gradle/libs.versions.toml': '[versions]\nsdk-target = "34"\n[plugins]\nacme-app = { id = "acme.app" }',
};

it.each([
  ['a call', groovy('targetSdkVersion(34) // targetSdk 1')],
  ['a block', kotlin('targetSdk { version = release(34) }')],
  ['a catalogue', { ...CATALOGUE, ...kotlin('targetSdk = libs.versions.sdk.target.get().toInt()') }],
  [
    'a catalogue with a faulty line',
    { 'gradle/libs.versions.toml': '[versions]\nx = \nt = "34"', ...groovy('targetSdk libs.versions.t.get() as int') },
  ],
  ['a property', { 'gradle.properties': 'T = 34', ...kotlin('targetSdk = T.toInt()', 'val T: String by project') }],
  ['a default for a property', groovy(`targetSdk Integer.parseInt(findProperty('t') ?: '34')`)],
  [
    'a file of properties',
    {
      'version.properties': 't=34',
      ...groovy(
        `targetSdk p['t'].toInteger()`,
        `def p = new Properties()\np.load(new FileInputStream(rootProject.file('version.properties')))`,
      ),
    },
  ],
  [
    'an applied script',
    {
      'build.gradle': 'apply from: "$rootDir/v.gradle"',
      'v.gradle': 'ext.v = [:]\nv.t = 34',
      ...groovy('targetSdk v.t'),
    },
  ],
  ['extra', { 'build.gradle.kts': 'val t by extra(34)', ...kotlin('targetSdk = rootProject.extra["t"] as Int') }],
  [
    'a helper',
    {
      'build.gradle': 'buildscript { ext { t = 34 } }',
      ...groovy(
        `targetSdk safe('t', 1)`,
        'def safe(name, other) {\nrootProject.ext.has(name) ? rootProject.ext.get(name) : other\n}',
      ),
    },
  ],
  [
    'subprojects',
    {
      'build.gradle': `subprojects { plugins.withId('x') { android.defaultConfig.targetSdk = 34 } }`,
      'app/build.gradle': `plugins { id 'x' version '1' }`,
    },
  ],
  [
    'an object',
    {
      'buildSrc/src/main/kotlin/V.kt':
        'object V {\nconst val OLD = 1\nconst val NEW = 34\nval t = if (OLD > 2) OLD else NEW\n}',
      ...kotlin('targetSdk = V.t'),
    },
  ],
  [
    'an anonymous object',
    {
      'buildSrc/src/main/kotlin/C.kt':
        'val Project.C: K get() = object : K {\noverride val old: Boolean = hasProperty("old")\n}',
      ...kotlin('targetSdk = if (C.old) 1 else 34'),
    },
  ],
  [
    'a Java constant',
    {
      'buildSrc/src/main/java/V.java': 'public class V { public static final int T = 34; }',
      ...groovy('targetSdk V.T'),
    },
  ],
  [
    'a script plug-in',
    {
      'buildSrc/src/main/kotlin/acme.gradle.kts': 'android.defaultConfig.targetSdk = 34',
      'app/build.gradle.kts': 'plugins { id("acme") }',
    },
  ],
])('reads a target from %s', (_, files) => {
  expect(targetOf(files)).toBe('34');
});

it.each([
  ['the environment', groovy('targetSdk t', `def t = System.getenv('T') ?: 34`), '34?'],
  ['a condition', groovy('targetSdk 34\nif (gradle.startParameter.offline) targetSdk 30'), '34?'],
  ['a command', groovy(`targetSdk 'cat level'.execute().text`), 'undefined?'],
  ['endless recursion', groovy('targetSdk f(1)', 'def f(n) { f(n) + f(n) }'), 'undefined?'],
  [
    'a plug-in that is not applied',
    {
      'buildSrc/src/main/kotlin/acme.gradle.kts': 'android.defaultConfig.targetSdk = 34',
      'app/build.gradle': `plugins { id 'acme' version '1' apply false }`,
    },
    'undefined?',
  ],
])('is not sure of a target that hangs on %s', (_, files, target) => {
  expect(targetOf(files)).toBe(target);
});

it('follows a convention plug-in to its flavours', () => {
  const { plugins, flavours, unread } = settingsOf({
    ...CATALOGUE,
    'logic/build.gradle.kts':
      'gradlePlugin { plugins { register("a") {\nid = libs.plugins.acme.app.get().pluginId\nimplementationClass = "acme.App"\n} } }',
    'logic/src/main/kotlin/App.kt': `enum class Tier(val suffix: String? = null) { demo(suffix = ".demo"), full }
      fun ApplicationExtension.tiers() = productFlavors {
        for (tier in Tier.entries) create(tier.name) { tier.suffix?.let { applicationIdSuffix = it } }
      }
      class App : Plugin<Project> {
        override fun apply(target: Project) = with(target) {
          with(pluginManager) { apply("com.android.application") }
          extensions.configure<ApplicationExtension> { tiers() }
        }
      }`,
    'app/build.gradle.kts': 'plugins { alias(libs.plugins.acme.app) }',
  });
  expect([plugins.has('com.android.application'), unread.has('acme.app')]).toEqual([true, false]);
  expect([...flavours].map(([name, { settings }]) => [name, settings.get('applicationIdSuffix')?.value])).toEqual([
    ['demo', '.demo'],
    ['full', undefined],
  ]);
});

it("takes only Android's dependencies of a multiplatform module", () => {
  const { dependencies } = settingsOf({
    'app/build.gradle.kts': `kotlin { sourceSets {
      commonMain.dependencies { api(projects.shared) }
      val androidMain by getting { dependencies { implementation("a.b:android:$unknown") } }
      iosMain.dependencies { implementation("a.b:ios:1") }
      commonTest { dependencies { implementation("a.b:test:1") } }
    } }`,
  });
  expect(dependencies.map(({ name }) => name)).toEqual(['shared', 'a.b:android']);
});

it('reads on after whatever stands in a script', () => {
  const pieces = [
    'def x =',
    'if (a)',
    'else',
    'when',
    '->',
    'fun',
    'class A',
    'val',
    '"${a}"',
    '[1:',
    '(',
    ')',
    '?',
    ':',
    '.',
    '<',
    '@',
    'for',
    '::',
    '!',
    'a',
    '\n',
  ];
  let seed = 1;
  const pick = () => pieces[(seed = (seed * 48271) % 2147483647) % pieces.length];
  for (let round = 0; round < 300; round++) {
    const noise = Array.from({ length: 25 }, pick).join(' ');
    expect(targetOf({ 'build.gradle': noise, ...groovy('targetSdk 34') }), noise).toBe('34');
  }
  for (const noise of [
    '('.repeat(20_000),
    'a+'.repeat(20_000),
    'if (a) '.repeat(20_000),
    `def s = 'ab'\n${'s = s + s\n'.repeat(99)}`,
  ])
    expect(targetOf({ 'build.gradle': noise, ...groovy('targetSdk 34') })).toBe('34');
});
