import { toCsv } from '../../base/csv';
import type { Review } from './review';

export function reviewAsCsv({ changes, elsewhere }: Review): string {
  return toCsv([
    ['severity', 'package', 'kind', 'name', 'message', 'file', 'line', 'cause', 'releases'],
    ...[...changes, ...elsewhere].map(({ severity, package: owner, kind, name, message, source, cause, releases }) => [
      ...[severity, owner, kind, name, message],
      ...[source?.file, source?.line, cause?.text, releases?.join(' ')],
    ]),
  ]);
}
