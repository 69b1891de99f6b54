import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { manifest, uses } from './fixtures';

export const sourceManifest = (body = '') => manifest('', body);

/** An app with two flavours, two libraries, and a library that it does not use. */
export const SAMPLE_PROJECT = {
  'settings.gradle': `include ':app', ':core:net-client', ':maps', ':unused'\nproject(':maps').projectDir = file('libs/maps')`,
  'build.gradle': `ext { levels = [min: 24, target: 35] }`,
  'gradle.properties': 'baseId=org.example.walks\nSTORE_PASSWORD=hunter2',
  'gradle/libs.versions.toml': `[versions]\nwork = "2.9.0"\n[libraries]\nwork-runtime = { module = "androidx.work:work-runtime-ktx", version.ref = "work" }`,
  'app/build.gradle': `apply plugin: 'com.android.application'
android {
  namespace 'org.example.code'
  defaultConfig {
    applicationId baseId
    minSdkVersion rootProject.ext.levels.min
    targetSdkVersion levels['target']
    manifestPlaceholders = [extra: 'VIBRATE']
  }
  signingConfigs { release { storePassword "hunter2" } }
  flavorDimensions 'tier'
  productFlavors {
    free { applicationIdSuffix '.free' }
    paid { manifestPlaceholders.extra = 'NFC'; targetSdk 34 }
  }
  buildTypes { debug { applicationIdSuffix ".debug" } }
}
dependencies {
  implementation projects.core.netClient
  paidImplementation project(path: ':maps')
  testImplementation project(':unused')
  implementation libs.work.runtime
}`,
  'app/src/main/AndroidManifest.xml': sourceManifest(
    `${uses('${extra}')}<application><activity android:name=".Home"/></application>`,
  ),
  'app/src/debug/AndroidManifest.xml': sourceManifest(uses('SYSTEM_ALERT_WINDOW')),
  'app/src/paid/AndroidManifest.xml': sourceManifest(
    '<uses-permission android:name="android.permission.WAKE_LOCK" tools:node="remove"/>',
  ),
  'app/src/main/java/Home.java': 'class Home {}',
  'core/net-client/build.gradle.kts':
    'plugins { id("com.android.library") }\nandroid { namespace = "org.example.net" }',
  'core/net-client/src/main/AndroidManifest.xml': sourceManifest(uses('INTERNET', 'WAKE_LOCK')),
  'libs/maps/build.gradle': `plugins { id 'com.android.library' }`,
  'libs/maps/src/main/AndroidManifest.xml': sourceManifest(uses('ACCESS_COARSE_LOCATION')),
  'unused/build.gradle': `plugins { id 'com.android.library' }`,
  'unused/src/main/AndroidManifest.xml': sourceManifest(uses('CAMERA')),
};

export function writeFolder(top, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(top, path)), { recursive: true });
    writeFileSync(join(top, path), text);
  }
  return top;
}
