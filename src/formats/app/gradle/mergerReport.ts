import type { Source } from '../../../base/source';
import { numberedLines } from '../../containers/contentLines';
import type { TextFile } from '../../problem';

// `manifest-merger-*-report.txt`, in which Gradle says where each element of the merged manifest came from.

export interface MergeStep {
  /** ADDED, MERGED, REJECTED, IMPLIED, INJECTED or CONVERTED. */
  action: string;
  /** A library's coordinates, or a file's path. */
  origin: string;
  reason?: string;
  source: Source;
}

export interface MergedElement {
  tag: string;
  name: string;
  steps: MergeStep[];
  /** Where `android:maxSdkVersion` came from. The report does not give its value. */
  capSteps: MergeStep[];
  /** It has `tools:node`, whose value is not given either. */
  hasMarker?: boolean;
}

const STEP = /^(ADDED|MERGED|REJECTED|IMPLIED|INJECTED|CONVERTED) from (.*?)(?: reason: (.*))?$/;

export function looksLikeMergerReport(text: string): boolean {
  return (
    text.includes('-- Merging decision tree log ---') ||
    /^(android:)?uses-permission#\S+\s+(ADDED|IMPLIED) from /m.test(text)
  );
}

export function readMergerReport(file: TextFile): MergedElement[] {
  const elements: MergedElement[] = [];
  let element: MergedElement | undefined;
  let attribute: string | undefined;
  for (const { text, source } of numberedLines(file)) {
    const [, action, place = '', reason] = STEP.exec(text) ?? [];
    if (action) {
      const origin =
        /^\[([^\]]+)\]/.exec(place)?.[1] ??
        place
          .replace(/:\d+(:\d+)?(-[\d:]+)?$/, '')
          .split(/[/\\]/)
          .slice(-4)
          .join('/');
      (attribute === undefined
        ? element?.steps
        : attribute === 'android:maxSdkVersion'
          ? element?.capSteps
          : undefined
      )?.push({ action, origin, reason, source });
    } else if (/^\w+:\w+$/.test(text)) {
      attribute = text;
      if (element && text === 'tools:node') element.hasMarker = true;
    } else {
      const [, tag, name] = /^(?:android:)?(uses-permission[\w-]*|permission)#(.+)/.exec(text) ?? [];
      element = tag && name ? { tag, name, steps: [], capSteps: [] } : undefined;
      attribute = undefined;
      if (element) elements.push(element);
    }
  }
  return elements;
}
