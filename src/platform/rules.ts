/** Every rule that differs by release, with the API levels at which it holds. */
const RULES = {
  // Requests
  requestsHaveMaxSdk: { from: 19 },
  requestsHaveRequiredFeatures: { from: 26 },
  requestsHaveFeatureElements: { from: 31 },
  zeroMaxSdkIsALimit: { from: 34 },
  declarationsHaveMaxSdk: { from: 34 },
  requestsHaveMinSdk: { from: 34 },
  sdk23RequestsAreRead: { from: 23 },
  splitsAreBuiltIn: { from: 16, to: 28 },
  splitsAreConfigured: { from: 29 },
  oldTargetsRequestNotifications: { from: 33 },
  elementsHaveFeatureFlags: { from: 36 },

  repeatsMustAgreeOnRequired: { from: 19, to: 19 },
  repeatsMustAgreeOnFlags: { from: 31 },

  // Grants
  keysCanRotate: { from: 28 },
  instantAppsExist: { from: 26 },
  oldTargetsAreReviewed: { from: 29 },
  updatedSystemAppsSkipAllowlist: { from: 31 },
  dangerousIsGrantedAtRunTime: { from: 23 },
  privilegedNeedsPrivApp: { from: 19 },
  privilegedNeedsAllowlist: { from: 26 },
  listIsCalledAllowlist: { from: 31 },
  allowlistCanDeny: { from: 27 },
  allowlistIsPerPartition: { from: 28 },
  allowlistViolationStopsBoot: { from: 28 },
  vendorNeedsVendorPrivileged: { from: 28 },
  platformSignatureNeedsAllowlist: { from: 35 },
  grantsAreKeptInAccessFiles: { from: 35 },
  modulesDeclareHealthPermissions: { from: 34 },

  deniedEntriesHoldWhenLogging: { from: 31 },
  stockAppsAreKnown: { from: 29 },
  updatesKeepOldLevels: { from: 23 },

  // Consent. Most bind only the apps that target the release that brought them.
  foregroundServicesNeedPermission: { from: 28 },
  backgroundIsSetInSettings: { from: 30 },
  locationCanBeApproximate: { from: 31 },
  bluetoothIsSplit: { from: 31 },
  mediaReplacesStorage: { from: 33 },
  notificationsNeedPermission: { from: 33 },
  sensorsHaveBackground: { from: 33 },
  alarmAppsNeedNoSwitch: { from: 33 },
  mediaAccessCanBePartial: { from: 34 },
  serviceTypesNeedPermissions: { from: 34 },
  preloadsStartExempt: { from: 35 },
  healthReplacesSensors: { from: 36 },

  // Parsing
  manifestsHaveKeySets: { from: 21 },
  staticLibrariesExist: { from: 26 },
  classLoadersAreNamed: { from: 27 },
  versionsHaveMajor: { from: 28 },
  sdkHasExtensions: { from: 30 },
  heavyAppsAreParsed: { from: 28 },
  manifestsHaveQueries: { from: 30 },
  manifestsHaveAttributions: { from: 30 },
  emptyPartsFail: { from: 30 },
  resourceTableMustBeMappable: { from: 30 },
  namesAreShort: { from: 31 },
  openFlagsAreCheckedSingly: { from: 31 },
  installsCanBeConstrained: { from: 33 },
  componentsHaveProperties: { from: 31 },
  sdkLibrariesExist: { from: 33 },
  repeatedDeclarationsMustAgree: { from: 33 },
  activitiesHaveDisplayCategories: { from: 34 },

  // Signatures
  schemeV2IsChecked: { from: 24 },
  schemeV3IsChecked: { from: 28 },
  schemeV31IsChecked: { from: 33 },
  newTargetsNeedSchemeV2: { from: 30 },
  dumpsNameKeysByContent: { from: 24 },

  // Installing
  downgradeFails: { from: 17 },
  usersCanBeAdded: { from: 17 },
  freedIdsWaitForReboot: { from: 19 },
  installsNeedCode: { from: 24 },
  librariesCanStayInApk: { from: 23 },
  persistentAppsAreNotUpdated: { from: 28 },
  staticOverlaysAreNotUpdated: { from: 28 },
  overlaysNeedTrust: { from: 29 },
  splitsCanBeRequired: { from: 29 },
  dexCanStayInApk: { from: 29 },
  instantFaultsFailTheSession: { from: 31 },
  nativeLibrariesAreRequired: { from: 31 },
  packagesCanRefuseUpdates: { from: 35 },
  sharedUsersSpreadPrivilege: { from: 28 },
  exportedMustBeStated: { from: 31 },
  permissionGroupsAreOwned: { from: 31 },
  sharedUsersCanBeLeft: { from: 33 },
  changedSharedUserIsUidChange: { from: 33 },
  duplicatePermissionFails: { from: 21 },
  targetBelow23Fails: { from: 34 },
  targetBelow24Fails: { from: 35 },

  // Gids
  aidNamesComeFromMacros: { from: 26 },
  idsHaveUsers: { from: 16 },
  oemIdsHaveNames: { from: 23 },
  secondMappingThrows: { from: 23 },
  groupsCanBePerUser: { from: 23 },
  partitionsHaveOwnAids: { from: 30 },
  gidsNeedSystemDeclarer: { from: 35 },
  unknownGroupIsSkipped: { from: 35 },

  // Launch
  everyAppReadsStorage: { from: 16, to: 18 },
  launchAddsSharedGid: { from: 17 },
  launchAddsEverybody: { from: 21 },
  launchAddsCacheGid: { from: 26 },
  systemIdsAreNotOffset: { from: 28 },
  processesCanBeIsolated: { from: 16 },
  appZygotesHaveIsolatedIds: { from: 29 },
  processesCanDenyPermissions: { from: 30 },
  allFilesAccessAddsGid: { from: 31 },

  // Storage
  storageHasMountModes: { from: 17 },
  appsOwnTheirStorageFolders: { from: 19 },
  storageIsMounted: { from: 23 },
  storageHasReadAndWriteViews: { from: 23, to: 30 },
  mediaStorageGetsDefaultView: { from: 23, to: 27 },
  storageIsScoped: { from: 29 },
  storageIsServedByMediaProvider: { from: 30 },

  // Checks
  packagesAreFiltered: { from: 30 },
  librariesRevealPackages: { from: 31 },
  permissionsRevealPackages: { from: 34 },
  singleUserHidesComponents: { from: 21 },
  systemCannotGrantUris: { from: 21 },
  messagesSayUid: { from: 17 },
  systemPassesInEveryUser: { from: 23 },
  fineLocationCoversCoarse: { from: 23 },
  fullCrossUserCoversPlain: { from: 29 },
  socketsAreFilteredByAppId: { from: 29 },
  zygoteSwitchesNetworkOff: { from: 30 },

  // packages.list
  listHasFirstAppId: { from: 17 },
  listHasSeinfo: { from: 18 },
  listHasGids: { from: 19 },
  listHasVersion: { from: 29 },
  listHasInstaller: { from: 31 },
  listRepeatsGids: { from: 31 },
  dataLiesUnderUser: { from: 24 },
  seinfoHasPrivapp: { from: 24 },
  seinfoHasTarget: { from: 26 },
  seinfoHasPartition: { from: 35 },
} satisfies Record<string, { from: number; to?: number }>;

export type Rule = keyof typeof RULES;

export function holds(rule: Rule, api: number): boolean {
  const { from, to = Infinity }: { from: number; to?: number } = RULES[rule];
  return api >= from && api <= to;
}

export function firstLevelOf(rule: Rule): number {
  return RULES[rule].from;
}
