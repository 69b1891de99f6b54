export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  sandglass ${line}`).join('\n')}`;

/** Most of the program is not loaded for any one command. */
export function onDemand<Parameters extends unknown[]>(
  load: () => Promise<(...parameters: Parameters) => Promise<void>>,
): (...parameters: Parameters) => Promise<void> {
  return async (...parameters) => (await load())(...parameters);
}
