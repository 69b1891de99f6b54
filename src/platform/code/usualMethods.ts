type Row = [names: RegExp, place: RegExp, methods: string[], from?: number];

/** The calls that a permission is usually requested for. Annotations miss them, or bury them among others. */
const ROWS: Row[] = [
  [/^ACCESS_(FINE|COARSE)_LOCATION$/, /^location$/, ['LocationManager.getLastKnownLocation']],
  [/^POST_NOTIFICATIONS$/, /^notification$/, ['NotificationManager.notify']],
  [/^FOREGROUND_SERVICE/, /^activity$/, ['Service.startForeground']],
  [/^WAKE_LOCK$/, /^power$/, ['PowerManager.WakeLock.acquire']],
  [/^SYSTEM_ALERT_WINDOW$/, /^window$/, ['WindowManager.addView']],
  [/^PACKAGE_USAGE_STATS$/, /^usagestats$/, ['UsageStatsManager.queryUsageStats'], 21],
  [/^ACCESS_NETWORK_STATE$/, /^connectivity$/, ['ConnectivityManager.getActiveNetwork'], 23],
  [/^READ_(CONTACTS|CALL_LOG|CALENDAR|SMS|MEDIA_(IMAGES|VIDEO|AUDIO))$/, /./, ['ContentResolver.query']],
  [
    /^WRITE_(CONTACTS|CALL_LOG|CALENDAR)$/,
    /./,
    ['ContentResolver.insert', 'ContentResolver.update', 'ContentResolver.delete'],
  ],
];

export function usualMethodsOf(shortName: string, placeName: string, api: number): string[] {
  return (
    ROWS.find(([names, place, , from = 0]) => api >= from && names.test(shortName) && place.test(placeName))?.[2] ?? []
  );
}
