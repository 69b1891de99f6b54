/** In the order of their numbers. */
export const PROTECTION_BASES = ['normal', 'dangerous', 'signature', 'signatureOrSystem', 'internal'] as const;

/** Old names of flags that have another today. */
export const RENAMED_PROTECTION_FLAGS = ['system', 'ephemeral'];
