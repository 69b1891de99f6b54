import { readFile } from 'node:fs/promises';
import { decodeText } from '../../base/decodeText';
import { readJson } from '../../base/readJson';
import { describeProblem } from '../../formats/problem';
import { runScript } from '../../simulation/binder/driver/runScript';
import { SCRIPT_SCHEMA, ScriptError } from '../../simulation/binder/driver/script';
import { EXIT_BAD_INPUT, Failure } from '../failure';
import { printLines } from '../output';
import { problemOfReading } from '../readPaths';
import { readStandardInput } from '../standardInput';

const REMEDY = 'A script is {"name", "steps"}, one a line; docs/binder-driver.md has the format.';

/** Prints a trace for each good script, and an error for each bad one. */
export async function binderRun(path: string): Promise<void> {
  const bytes = await (path === '-' ? readStandardInput() : readFile(path)).catch((error: unknown) => {
    throw new Failure(describeProblem(problemOfReading(path, error)));
  });
  const text = decodeText(bytes)?.text ?? '';
  // One script may also be spread over a whole file.
  const scripts = /^\s*\{\s*\n/.test(text) ? [text] : text.split('\n');
  if (!text.trim())
    throw new Failure(describeProblem({ file: path, line: null, cause: 'The file holds no script.', remedy: REMEDY }));

  scripts.forEach((source, index) => {
    if (!source.trim()) return;
    const fail = (cause: string, line = 1): void => {
      printLines(process.stderr, [
        `error: ${describeProblem({ file: path, line: index + line, cause, remedy: REMEDY })}`,
      ]);
      process.exitCode = EXIT_BAD_INPUT;
    };
    const script = readJson(source, SCRIPT_SCHEMA);
    try {
      if ('value' in script) process.stdout.write(`${JSON.stringify(runScript(script.value))}\n`);
      else fail(script.cause, script.line);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      fail(error.message);
    }
  });
}
