// Builds the two versions of the example app that has real code. The key is made anew, and thrown away.
// It needs Debian's libsmali-java, aapt, apksigner, zipalign, android-framework-res, zip and openssl.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const FRAMEWORK = '/usr/share/android-framework-res/framework-res.apk';
const work = mkdtempSync(join(tmpdir(), 'code-example-'));
const run = (line, ...more) => {
  const [command, ...parameters] = line.split(' ');
  execFileSync(command, [...parameters, ...more], { cwd: work, stdio: 'pipe' });
};

const LOCATIONS = 'Landroid/location/LocationManager;';
const TEXT = 'Ljava/lang/String;';

/** Each method makes one call, and passes its own parameters on as the receiver and the arguments. */
const FIRST = {
  'org/example/runs/TrackingService': {
    start: `${LOCATIONS}->requestLocationUpdates(${TEXT}JFLandroid/location/LocationListener;)V`,
    stayAwake: 'Landroid/os/PowerManager$WakeLock;->acquire(J)V',
    announceLap: 'Landroid/app/NotificationManager;->notify(ILandroid/app/Notification;)V',
    buzz: 'Landroid/os/Vibrator;->vibrate(Landroid/os/VibrationEffect;)V',
  },
  'org/example/runs/Uploader': { send: 'Ljava/net/HttpURLConnection;->connect()V' },
  'com/example/ads/BannerLoader': {
    fetch: 'Ljava/net/HttpURLConnection;->connect()V',
    isOnline: 'Landroid/net/ConnectivityManager;->getActiveNetwork()Landroid/net/Network;',
  },
};
const SECOND = {
  ...FIRST,
  'com/example/ads/Targeting': { locate: `${LOCATIONS}->getLastKnownLocation(${TEXT})Landroid/location/Location;` },
};
const REQUESTS =
  'ACCESS_FINE_LOCATION ACCESS_COARSE_LOCATION POST_NOTIFICATIONS INTERNET ACCESS_NETWORK_STATE WAKE_LOCK VIBRATE NFC';

function methodOf([name, call]) {
  const [, owner, parameters] = /^(.*)->.*\((.*)\)/.exec(call);
  const registers = (owner + parameters).replace(/L[^;]*;/g, 'L').replace(/[JD]/g, 'LL').length;
  return `.method public static ${name}(${owner}${parameters})V
    .locals 0
    invoke-virtual/range {p0 .. p${registers - 1}}, ${call}
    return-void
.end method`;
}

function build(classes, version, path) {
  mkdirSync(join(work, `v${version}`));
  for (const [name, methods] of Object.entries(classes))
    writeFileSync(
      join(work, `v${version}`, `${name.replaceAll('/', '.')}.smali`),
      [`.class public L${name};`, '.super Ljava/lang/Object;', ...Object.entries(methods).map(methodOf), ''].join('\n'),
    );
  const requests = REQUESTS.split(' ').map((name) => `<uses-permission android:name="android.permission.${name}"/>`);
  writeFileSync(
    join(work, 'AndroidManifest.xml'),
    `<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="org.example.runs" android:versionCode="${version}">
      <uses-sdk android:minSdkVersion="26" android:targetSdkVersion="35"/>${requests.join('')}
      <application android:label="Runs"/></manifest>`,
  );
  run(`smali assemble v${version} -o classes.dex`);
  run(`aapt2 link -I ${FRAMEWORK} --manifest AndroidManifest.xml -o plain.apk`);
  run('zip -qX plain.apk classes.dex');
  run('zipalign -f 4 plain.apk aligned.apk');
  mkdirSync(dirname(resolve(path)), { recursive: true });
  run('apksigner sign --v4-signing-enabled false --key runs.pk8 --cert runs.pem --out', resolve(path), 'aligned.apk');
}

run(
  'openssl req -x509 -newkey rsa:2048 -nodes -days 20000 -keyout runs.key -out runs.pem -subj',
  '/CN=Sandglass example runs',
);
run('openssl pkcs8 -topk8 -nocrypt -outform DER -in runs.key -out runs.pk8');
build(FIRST, 1, 'public/examples/code/before/runs.apk');
build(SECOND, 2, 'public/examples/code/runs.apk');
rmSync(work, { recursive: true });
