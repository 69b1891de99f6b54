import { API_LEVELS } from '../releases';

const OLDEST_CODE_API = 28;

/** The releases whose SDK and AIDL interfaces are in the tables. */
export const CODE_LEVELS = API_LEVELS.filter((api) => api >= OLDEST_CODE_API);
