/** Android 5 is the first release that enforces its policy for apps. */
export const FIRST_API_WITH_POLICY = 21;
