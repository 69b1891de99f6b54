interface Placed {
  path: string;
}

const isAside = ({ path }: Placed): boolean => /recovery|microdroid|debug_ramdisk|vendor_boot/i.test(path);

/** An image may hold second copies, for recovery or a virtual machine. They count only where there are no others. */
export function withoutSpares<File extends Placed>(files: File[]): File[] {
  return files.every(isAside) ? files : files.filter((file) => !isAside(file));
}

/** Init takes the odm partition's policy before the vendor's. Of others, the last one that was added counts. */
export function choosePolicy<File extends Placed>(policies: File[]): File | undefined {
  const files = withoutSpares(policies);
  const of = (place: RegExp): File | undefined => files.findLast(({ path }) => place.test(path));
  return of(/odm[/\\]etc/i) ?? of(/precompiled_sepolicy/) ?? files.at(-1);
}
