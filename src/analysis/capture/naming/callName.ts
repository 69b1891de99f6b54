export interface CallName {
  /** As its source has it: a slice gives no package. */
  interface: string | null;
  method: string | null;
  namedBy: 'slice' | 'stack' | 'table' | 'user';
  /** The method was looked up by its code, and codes move between builds. */
  isLikely?: boolean;
  /** What the code means in other builds. */
  alternatives?: string[];
}

export function fullName({ interface: owner, method }: CallName): string {
  return [owner, method].filter(Boolean).join('.') || 'a binder call';
}

export const simpleName = (descriptor: string): string => descriptor.replace(/.*[.:]/, '');

export function shortName(name: CallName): string {
  return fullName({ ...name, interface: name.interface && simpleName(name.interface) });
}

/** libbinder's own codes are letters, and are known in hexadecimal. */
export const codeText = (code: number | null): string =>
  `code ${code !== null && code > 0xffffff ? `0x${code.toString(16)}` : code}`;

/** As in "IPackageManager.getPackageInfo", "unnamed method of IPackageManager (code 3)" or "unnamed method (code 3)". */
export function callLabel(name: CallName | undefined, code: number | null): string {
  if (name?.method) return `${shortName(name)}${name.isLikely ? ' (likely)' : ''}`;
  return `unnamed method${name?.interface ? ` of ${shortName(name)}` : ''} (${codeText(code)})`;
}

/** From `AIDL::java::IFoo::bar::server` or `HIDL::IFoo::bar::client`. A method that the build has no name for is `#3`. */
export function nameOfSlice(slice: string): CallName {
  const parts = slice.split('::');
  const method = parts.at(-2) ?? '';
  const owner = parts.slice(parts[0] === 'AIDL' && parts.length > 4 ? 2 : 1, -2).join('::');
  return {
    interface: owner && owner !== 'null' ? owner : null,
    method: /^(#|UNKNOWN_CODE|\d|$)/.test(method) ? null : method,
    namedBy: 'slice',
  };
}
