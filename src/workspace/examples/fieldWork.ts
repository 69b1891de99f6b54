import { assume, install, packageNamed, permissionNamed, release, type Example } from './example';

const ONE_KEY = ['widgets.xml', 'notes.xml', 'vault.xml'].map((file) => assume(file, { signer: 'notes' }));

/** One for each kind of file that people bring, beyond manifests. */
export const FIELD_WORK: Example[] = [
  {
    id: 'crash',
    title: 'A crash in logcat',
    summary: "A log's errors, each with its cause, and the manifest's line behind one.",
    files: ['logcat.log', 'AndroidManifest.xml'],
    steps: [
      {
        text: "This log has three problems. The app's manifest is loaded too, so the crash is traced to its line.",
        route: 'errors',
      },
    ],
  },
  {
    id: 'code',
    title: 'Who reads the location',
    summary: "From an APK's code to the kernel, and a library that starts to read the location.",
    files: ['runs.apk'],
    oldFiles: ['before/runs.apk'],
    steps: [
      {
        text: 'This APK’s code says who uses each permission. Follow the call to see its gates.',
        select: permissionNamed('ACCESS_FINE_LOCATION'),
      },
      {
        text: 'The manifest is the same as in the last version. But the advertising library now reads the location too.',
        route: 'review',
      },
    ],
  },
  {
    id: 'review',
    title: 'One added line',
    summary: 'A change to one manifest gives three apps the network.',
    files: ['widgets.xml', 'notes.xml', 'vault.xml'],
    oldFiles: ['before/widgets.xml'],
    steps: [
      {
        text: 'The change reorders two lines and adds one. Only the added line has an effect, and it reaches two apps that the change does not touch.',
        actions: [release(34), ...ONE_KEY],
        route: 'review',
      },
    ],
  },
  {
    id: 'signed',
    title: 'Real signatures',
    summary: 'Two APKs with one key, and an update from someone else.',
    files: ['radio.apk', 'remote.apk', 'radio-from-elsewhere.apk'],
    steps: [
      {
        text: 'This APK is signed three times over. Android 14 goes by the newest scheme alone. Choose an older release, and another counts.',
        actions: [release(34), assume('radio-from-elsewhere.apk', { isHeldBack: true })],
        route: 'permissions/signature',
      },
      {
        text: "The remote has the radio's certificate, so it gets the radio's signature permission.",
        select: permissionNamed('org.example.radio.TUNE'),
      },
      {
        text: 'An update whose signature verifies, but by another key, is refused.',
        actions: [install('radio-from-elsewhere.apk')],
        select: packageNamed('org.example.radio'),
      },
    ],
  },
  {
    id: 'hang',
    title: 'A hang, captured',
    summary: "The real driver's state, with three processes in a deadlock.",
    files: ['state.txt', 'stats.txt', 'ps.txt'],
    steps: [
      {
        text: 'This was recorded from Linux 6.12. Each of three servers has one thread, which is busy calling the next.',
        route: 'binder/capture',
      },
    ],
  },
  {
    id: 'trace',
    title: 'A trace, replayed',
    summary: 'A call and its callback, as ftrace recorded them.',
    files: ['ftrace.txt'],
    steps: [
      {
        text: 'This was recorded from Linux 6.12. The callback is served by the very thread that is waiting for the reply.',
        route: 'binder/capture/trace',
      },
    ],
  },
  {
    id: 'update',
    title: 'Say hello, as an update',
    summary: 'A signed update.zip, from its signature to gid 8001.',
    files: [],
    update: { file: 'say-hello.zip', certificate: 'releasekey.x509.pem' },
    steps: [
      {
        text: 'Recovery checks one signature, over the whole file, against the keys that the device trusts.',
        route: 'recovery/package',
      },
      {
        text: 'Then it runs the script. Step through it, or give the device another name and watch it abort.',
        route: 'recovery/script',
      },
      { text: 'It leaves a setuid daemon, two APKs and a mapping. Review what those grant.', route: 'recovery/effect' },
    ],
  },
];
