import { expect, it } from 'vitest';
import { withoutSecrets } from './secrets';

it.each([
  'KEYSTORE_PASS=hunter2',
  'RELEASE_KEY_PW : hunter2',
  'storePassword hunter2',
  '#MYAPP_UPLOAD_STORE_PASSWORD=hunter2',
  'anything=hunter2',
  'signing.key=line\\\n  hunter2\\\r\n  end',
  'repo.path=https://me:hunter2@example.org/maven',
])('blanks the property %j, and keeps the lines', (text) => {
  const kept = withoutSecrets('gradle.properties', `${text}\nminSdk=24\n`);
  expect(kept).not.toContain('hunter2');
  expect(kept.split('\n').indexOf('minSdk=24')).toBe(text.split('\n').length);
});

it.each([
  `storePassword 'hunter2'`,
  `keyPassword = "pa\\$$hunter2"`,
  `storePassword System.getenv("P") ?: "hunter2"`,
  `storePassword = findProperty("p") as String?\n  ?: "hunter2"`,
  `val keyPass: String =\n  """hunter2\n"""`,
  `def a = 'hunter2'\ndef b = a\nstorePassword "$b"`,
  `signingConfigs { release { storeFile file('hunter2.jks') } }`,
  `// the password is hunter2`,
  `/* keyPassword\n 'hunter2' */`,
  `buildConfigField "String", "MAPS", "\\"hunter2\\""`,
  `resValue("string", "maps", "hunter2")`,
  `manifestPlaceholders["MAPS_KEY"] = "hunter2"`,
  `manifestPlaceholders += mapOf("sentryDsn" to "hunter2")`,
  `manifestPlaceholders.put("apiKey", "hunter2")`,
  `authToken.set("hunter2")`,
  `maven { url 'https://me:hunter2@example.org' }`,
  `def maps = 'AIzaSyAhunter2-0123456789abcdefghijklmn'`,
])('blanks %j in a script, and keeps the lines', (text) => {
  const kept = withoutSecrets('build.gradle', `${text}\nminSdk 24\n`);
  expect(kept).not.toContain('hunter2');
  expect(kept.split('\n').indexOf('minSdk 24')).toBe(text.split('\n').length);
});

it.each([
  ['gradle.properties', 'appId=org.example\nFLAVOUR=paid\nTARGET=35\nuseKey=true\nbase=org.example.walks'],
  ['settings.gradle', `include ':auth', ':core:token-store', 'app'\ninclude("auth", "app")`],
  ['build.gradle', `implementation "com.example:secrets:1.0"\nimplementation libs.androidx.credentials\nid 'a'`],
  ['build.gradle', `release { signingConfig signingConfigs.debug; applicationIdSuffix ".r" }`],
  ['build.gradle.kts', `val debug = getByName("debug") { suffix = ".d" }\nsigningConfig = debug.signingConfig`],
  ['build.gradle.kts', `val packageKey = "other"\nval hasKey = hasProperty("KEY") && props["pin"] != null`],
  ['build.gradle.kts', `val authVersion = "1.2.0"\nimplementation(project(":feature:auth"))`],
])('leaves the settings of %s as they are', (path, text) => {
  expect(withoutSecrets(path, text)).toBe(text);
});

it('blanks one entry of a map, and not its neighbours', () => {
  expect(withoutSecrets('build.gradle', `manifestPlaceholders = [apiKey: "k", host: "h"]`)).toBe(
    `manifestPlaceholders = [apiKey: "__hidden__", host: "h"]`,
  );
});
